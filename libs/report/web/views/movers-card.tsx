import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { countOf } from '#formats/words/numbers.js';
import type { BatchData } from '#report/batch/batch-data.js';
import type { Mover } from '#report/batch/spreads.js';
import { useNameFilter } from '../components/filter.js';
import { Card } from '../components/layout.js';
import { Empty } from '../components/states.js';
import { type Column, Table } from '../components/table.js';

const TITLE = 'Variables that move most';

export function MoversCard({ data: { rows, spreads } }: { data: BatchData }): VNode {
  const { matches, box } = useNameFilter('Search the variables');
  const movers = useMemo(() => spreads.ranked(), [rows]);
  const columns = useMemo(() => columnsOf(movers), [movers]);
  if (spreads.count === 0) {
    return (
      <Card title={TITLE}>
        <Empty title="The results hold no variables">This batch was run as a summary.</Empty>
      </Card>
    );
  }
  const note = movers.at(0)?.deviation
    ? 'The range over the optimal scenarios, with a dot at the mean'
    : 'Nothing moves: every optimal scenario has the same answer';
  const cut = spreads.omitted > 0 ? `. ${countOf(spreads.omitted, 'steadier one')} left out` : '';
  return (
    <Card title={TITLE} note={note + cut} tools={box}>
      <Table
        label="Table of ranges"
        rows={movers}
        columns={columns}
        keep={matches}
        hint="A variable that is 0 in every optimal scenario is not listed."
      />
    </Card>
  );
}

function columnsOf(movers: readonly Mover[]): Column<Mover>[] {
  // One large amount that stands still would squeeze every range to a dot.
  const moving = movers.filter(({ deviation }) => deviation > 0);
  const low = moving.reduce((least, { min }) => Math.min(least, min), 0);
  const high = moving.reduce((most, { max }) => Math.max(most, max), 0);
  const share = (length: number): string => `${(100 * length) / (high - low)}%`;
  // Beside the range, the solver's last digits are noise.
  const figure = (title: string, key: 'min' | 'mean' | 'max' | 'deviation'): Column<Mover> => ({
    title,
    digits: 4,
    value: (mover) => (Math.abs(mover[key]) < 1e-7 * (mover.max - mover.min) ? 0 : mover[key]),
  });
  return [
    {
      title: 'Variable',
      text: true,
      phone: 'title',
      value: ({ name }) => name,
      cell: ({ name }) => name,
    },
    {
      title: 'Range',
      text: true,
      wide: true,
      phone: 'beside',
      value: ({ min, max }) => max - min,
      cell: ({ min, mean, max, deviation }) =>
        deviation > 0 && (
          <div class="range" aria-hidden="true">
            <span style={{ left: share(min - low), width: share(max - min) }} />
            <i style={{ left: share(mean - low) }} />
          </div>
        ),
    },
    figure('Least', 'min'),
    figure('Mean', 'mean'),
    figure('Most', 'max'),
    figure('Std. dev.', 'deviation'),
  ];
}
