import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { BatchData } from '#report/batch/batch-data.js';
import type { Spread } from '#report/batch/spreads.js';
import { Bar } from '../components/bar.js';
import { useNameFilter } from '../components/filter.js';
import { Card } from '../components/layout.js';
import { type Column, Table } from '../components/table.js';
import { formatShare } from '../format.js';

export function BindingCard({ data: { rows, prices } }: { data: BatchData }): VNode | null {
  const { matches, box } = useNameFilter('Search the constraints');
  const binding = useMemo(
    () => prices.nonZero().sort((a, b) => b.count - a.count || Math.abs(b.mean) - Math.abs(a.mean)),
    [rows],
  );
  const columns = useMemo(() => columnsOf(prices.count), [rows]);
  if (binding.length === 0) return null;
  return (
    <Card
      title="Constraints that bind"
      note="How often each has a price, and what it then is: the objective’s change for a unit rise of the limit"
      tools={binding.length > 10 && box}
    >
      <Table
        label="Table of binding constraints"
        rows={binding}
        columns={columns}
        keep={matches}
        hint="A constraint that never binds is not listed."
      />
    </Card>
  );
}

function columnsOf(scenarios: number): Column<Spread>[] {
  return [
    {
      title: 'Constraint',
      text: true,
      phone: 'title',
      value: ({ name }) => name,
      cell: ({ name }) => name,
    },
    {
      title: 'How often',
      text: true,
      wide: true,
      phone: 'beside',
      cell: ({ count }) => <Bar share={count / scenarios} />,
    },
    {
      title: 'Binds in',
      value: ({ count }) => count,
      cell: ({ count }) => formatShare(count / scenarios),
    },
    { title: 'Mean price', digits: 4, value: ({ mean }) => mean },
    { title: 'Least', digits: 4, value: ({ min }) => min },
    { title: 'Most', digits: 4, value: ({ max }) => max },
  ];
}
