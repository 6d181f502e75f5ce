import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { BatchData } from '#report/batch/batch-data.js';
import { MOST_MOVERS, type Mover } from '#report/batch/spreads.js';
import { Card } from '../components/layout.js';
import { Empty } from '../components/states.js';
import { formatAlike } from '../format.js';

export function MoversCard({ data }: { data: BatchData }): VNode {
  const movers = useMemo(() => data.spreads.movers(MOST_MOVERS), [data.rows]);
  const title = 'Variables that move most';
  if (movers.length > 0) {
    return (
      <Card title={title} note="The range over the optimal scenarios, with a dot at the mean">
        <Ranges movers={movers} />
      </Card>
    );
  }
  return (
    <Card title={title}>
      {data.spreads.count === 0 ? (
        <Empty title="The results hold no variables">This batch was run as a summary.</Empty>
      ) : (
        <Empty title="Nothing moves">Every optimal scenario has the same plan.</Empty>
      )}
    </Card>
  );
}

function Ranges({ movers }: { movers: readonly Mover[] }): VNode {
  const low = Math.min(0, ...movers.map(({ min }) => min));
  const high = Math.max(0, ...movers.map(({ max }) => max));
  const share = (length: number): string => `${(100 * length) / (high - low)}%`;
  // Beside the range, the solver's last digits are noise.
  const figures = movers.map(({ min, mean, max, deviation }) =>
    [min, mean, max, deviation].map((value) => (Math.abs(value) < 1e-7 * (max - min) ? 0 : value)),
  );
  const format = formatAlike(figures.flat(), 4);
  return (
    <div class="scroller" role="group" aria-label="Table of ranges" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th class="text">Variable</th>
            <th class="text wide">Range</th>
            <th>Least</th>
            <th>Mean</th>
            <th>Most</th>
            <th>Std. dev.</th>
          </tr>
        </thead>
        <tbody>
          {movers.map((mover, row) => (
            <tr key={mover.name}>
              <td class="text">{mover.name}</td>
              <td class="wide">
                <div class="range" aria-hidden="true">
                  <span
                    style={{ left: share(mover.min - low), width: share(mover.max - mover.min) }}
                  />
                  <i style={{ left: share(mover.mean - low) }} />
                </div>
              </td>
              {figures[row].map((value, k) => (
                <td key={k}>{format(value)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
