import type { VNode } from 'preact';
import type { Difference } from '#report/solution/comparison.js';
import { useNameFilter } from '../components/filter.js';
import { Card } from '../components/layout.js';
import { Empty } from '../components/states.js';
import { type Column, Table } from '../components/table.js';
import { formatChange, formatFigure } from '../format.js';

interface Props {
  title: string;
  note?: string;
  differences: readonly Difference[];
}

const shown = (value: Difference['first']): string =>
  typeof value === 'string' ? value : formatFigure(value, 5);

const COLUMNS: Column<Difference>[] = [
  { title: 'Name', text: true, cell: ({ name }) => <span class="wraps">{name}</span> },
  { title: 'From', cell: ({ first }) => shown(first) },
  { title: 'To', cell: ({ second }) => shown(second) },
  { title: 'Change', cell: ({ change }) => formatChange(change, 5) },
];

export function DifferenceCard({ title, note, differences }: Props): VNode {
  const { matches, box } = useNameFilter(`Search the ${title.toLowerCase()}`);
  return (
    <Card title={title} note={note} tools={differences.length > 10 && box}>
      {differences.length === 0 ? (
        <Empty title="None" />
      ) : (
        <Table label={`Table: ${title}`} rows={differences} columns={COLUMNS} keep={matches} />
      )}
    </Card>
  );
}
