import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { BatchData } from '#report/batch/batch-data.js';
import { type Influence, influencesOf } from '#report/batch/influence.js';
import { shortPath } from '#report/batch/labels.js';
import { Bar } from '../components/bar.js';
import { Card } from '../components/layout.js';
import { type Column, Table } from '../components/table.js';
import { formatChange, formatCount, formatFigure, formatShare } from '../format.js';

const TITLE = 'Inputs that move the objective';
const PATHS_SHOWN = 4;
/** Under this R², a straight line is a poor account of the objective. */
const POOR_FIT = 0.7;

export function InfluenceCard({ data }: { data: BatchData }): VNode | null {
  const fit = useMemo(() => (data.inputsAreCut ? undefined : influencesOf(data)), [data.rows]);
  const columns = useMemo(() => columnsOf(fit?.ranked.at(0)?.swing ?? 0), [fit]);
  if (!fit) return <Card title={TITLE} note="These scenarios set too many numbers to rank them." />;
  if (fit.ranked.length === 0) return null;
  return (
    <Card title={TITLE} note={noteOf(fit.explained)}>
      <Table label="Table of inputs" rows={fit.ranked} columns={columns} />
    </Card>
  );
}

function noteOf(explained: number | undefined): string {
  const swing = 'The swing over each input’s range, by a straight-line fit to all of them';
  if (explained === undefined) return `${swing}. No scenario is left over to test that fit.`;
  const doubt = explained < POOR_FIT ? ', so the ranking is rough' : '';
  return `${swing}. It explains ${formatShare(explained)} of the variance${doubt}.`;
}

function columnsOf(largest: number): Column<Influence>[] {
  return [
    {
      title: 'Input',
      text: true,
      phone: 'title',
      value: nameOf,
      cell: (row) => <span class="wraps">{nameOf(row)}</span>,
    },
    {
      title: 'Effect',
      text: true,
      wide: true,
      phone: 'beside',
      cell: ({ swing }) => <Bar share={swing / largest} />,
    },
    { title: 'Swing', digits: 4, value: ({ swing }) => swing },
    { title: 'From', cell: ({ line }) => formatFigure(line?.min, 4) },
    { title: 'To', cell: ({ line }) => formatFigure(line?.max, 4) },
    {
      title: 'For a unit rise',
      value: ({ line }) => line?.slope,
      cell: ({ line }) => formatChange(line?.slope, 4),
    },
  ];
}

function nameOf({ paths }: Influence): string {
  const names = paths.slice(0, PATHS_SHOWN).map(shortPath).join(', ');
  const more =
    paths.length > PATHS_SHOWN ? ` and ${formatCount(paths.length - PATHS_SHOWN)} more` : '';
  return paths.length === 1 ? names : `${names}${more} (these change together)`;
}
