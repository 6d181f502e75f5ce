import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Entry, Listing } from '#report/solution/solution.js';
import { useNameFilter } from '../components/filter.js';
import { Card } from '../components/layout.js';
import { Empty } from '../components/states.js';
import { type Column, Table } from '../components/table.js';
import { formatCount, formatFigure } from '../format.js';

interface Props {
  title: string;
  note: string;
  /** The headings of the names and of the values. */
  headings: readonly [string, string];
  listing: Listing;
}

/** Variables, prices or a ray, each with the limits that are known. */
export function ListingCard({ title, note, headings, listing }: Props): VNode {
  const { entries, total } = listing;
  const { matches, box } = useNameFilter(`Filter ${title.toLowerCase()} by name`);
  const columns = useMemo(() => columnsOf(entries, headings), [entries]);
  const cut = `The ${formatCount(entries.length)} largest of ${formatCount(total)}`;
  return (
    <Card title={title} note={entries.length < total ? cut : note} tools={total > 10 && box}>
      {total === 0 ? (
        <Empty title="All are zero" />
      ) : (
        <Table
          label={`Table of ${title.toLowerCase()}`}
          rows={entries}
          columns={columns}
          keep={matches}
        />
      )}
    </Card>
  );
}

function columnsOf(entries: readonly Entry[], [name, value]: Props['headings']): Column<Entry>[] {
  const columns: Column<Entry>[] = [
    { title: name, text: true, value: (entry) => entry.name, cell: (entry) => entry.name },
    { title: value, value: (entry) => entry.value },
  ];
  if (entries.some(({ activity }) => activity !== undefined)) {
    columns.push({ title: 'Value', value: (entry) => entry.activity });
  }
  if (entries.some(({ min, max }) => (min ?? max) !== undefined)) {
    columns.push({
      title: 'Limits',
      text: true,
      value: (entry) => entry.max ?? entry.min,
      cell: limitsOf,
    });
  }
  return columns.length > 3 ? columns.with(0, { ...columns[0], phone: 'title' }) : columns;
}

function limitsOf({ value, activity = value, min, max }: Entry): VNode {
  const at = (limit?: number): boolean =>
    limit !== undefined && Math.abs(activity - limit) <= 1e-6 * Math.abs(limit);
  const side = at(max) ? 'at max' : at(min) ? 'at min' : undefined;
  return (
    <>
      <span class="note">{rangeOf(min, max)}</span>
      {side && min !== max && <span class="tag">{side}</span>}
    </>
  );
}

function rangeOf(min?: number, max?: number): string {
  if (min === undefined) return max === undefined ? 'free' : `≤ ${formatFigure(max)}`;
  if (max === undefined) return `≥ ${formatFigure(min)}`;
  return min === max ? `= ${formatFigure(min)}` : `${formatFigure(min)} to ${formatFigure(max)}`;
}
