import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Difference } from '#report/solution/comparison.js';
import { useNameFilter } from '../components/filter.js';
import { Card } from '../components/layout.js';
import { Empty } from '../components/states.js';
import { type Column, Table } from '../components/table.js';
import { formatChange, formatFigure } from '../format.js';

interface Props {
  title: string;
  note?: string;
  /** Of the two scenarios. */
  names: readonly [string, string];
  differences: readonly Difference[];
}

export function DifferenceCard({ title, note, names, differences }: Props): VNode {
  const { matches, box } = useNameFilter(`Search the ${title.toLowerCase()}`);
  const columns = useMemo(() => columnsOf(names), names);
  return (
    <Card title={title} note={note} tools={differences.length > 10 && box}>
      {differences.length === 0 ? (
        <Empty title="None" />
      ) : (
        <Table label={`Table: ${title}`} rows={differences} columns={columns} keep={matches} />
      )}
    </Card>
  );
}

function columnsOf([first, second]: Props['names']): Column<Difference>[] {
  const shown = (value: Difference['first']): string =>
    typeof value === 'string' ? value : formatFigure(value, 5);
  return [
    { title: 'Name', text: true, cell: ({ name }) => <span class="wraps">{name}</span> },
    { title: first, wraps: true, cell: (row) => shown(row.first) },
    { title: second, wraps: true, cell: (row) => shown(row.second) },
    { title: 'Change', cell: ({ change }) => formatChange(change, 5) },
  ];
}
