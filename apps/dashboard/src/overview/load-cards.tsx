import type { VNode } from 'preact';
import type { Overview } from '#cluster/wire/overview.js';
import { Plot } from '#views/charts/plot.js';
import type { PlotSpec } from '#views/charts/spec.js';
import { Icon } from '#views/components/icon.js';
import { Card } from '#views/components/layout.js';

export function LoadCards({ history }: Pick<Overview, 'history'>): VNode {
  const end = Math.max(...history.map(({ at }) => Date.parse(at)));
  const specOf = (field: 'throughput' | 'waiting', title: string, colour: string): PlotSpec => {
    const points = history.map((sample) => ({
      x: (Date.parse(sample.at) - end) / 60_000,
      y: sample[field],
    }));
    return {
      x: { title: 'Time', scale: 'time', min: -5, max: 0 },
      y: { title, scale: 'count', min: 0 },
      series: [{ colour, style: 'area', points }],
    };
  };
  const board = (
    <a class="link with-icon" href="/queues" target="_blank">
      Bull Board <Icon name="away" />
    </a>
  );
  return (
    <div class="columns">
      <Card title="Throughput" note="The last five minutes">
        <Plot
          short
          label="Throughput over time"
          spec={specOf('throughput', 'Scenarios a second', 'series-1')}
        />
      </Card>
      <Card title="Queue depth" note="The last five minutes" tools={board}>
        <Plot
          short
          label="Queue depth over time"
          spec={specOf('waiting', 'Jobs waiting', 'series-2')}
        />
      </Card>
    </div>
  );
}
