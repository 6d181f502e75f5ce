import {
  BarController,
  BarElement,
  Chart,
  type ChartType,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
} from 'chart.js';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { useTheme } from '../theme.js';
import { datasetOf, optionsOf } from './config.js';
import { marksPlugin } from './marks.js';
import type { PlotSpec } from './spec.js';

Chart.register(BarController, BarElement, LineController, LineElement, PointElement);
Chart.register(LinearScale, LogarithmicScale, Filler, Tooltip);
Chart.defaults.font.family = 'Inter, system-ui, sans-serif';

interface Props {
  /** What the chart says, for those who cannot see it. */
  label: string;
  spec: PlotSpec;
  short?: boolean;
  onOpen?: (index: number) => void;
}

export function Plot({ label, spec, short, onOpen }: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<Chart>(null);
  const latest = useRef({ spec, onOpen });
  latest.current = { spec, onOpen };
  const theme = useTheme();

  useEffect(() => {
    if (!canvas.current) return undefined;
    const plugins = [marksPlugin(() => latest.current.spec.marks ?? [])];
    chart.current = new Chart<ChartType>(canvas.current, {
      type: 'line',
      data: { datasets: [] },
      plugins,
    });
    return () => chart.current?.destroy();
  }, []);

  useEffect(() => {
    if (!chart.current) return;
    chart.current.data.datasets = spec.series.map(datasetOf);
    chart.current.options = optionsOf(spec, (index) => latest.current.onOpen?.(index));
    chart.current.update('none');
  }, [spec, theme]);

  const named = spec.series.filter(({ name }) => name !== undefined);
  return (
    <>
      <div class={short ? 'plot short' : 'plot'}>
        <canvas ref={canvas} role="img" aria-label={label} />
      </div>
      {named.length > 0 && (
        <ul class="legend centred">
          {named.map(({ name, colour }, k) => (
            <li key={k} style={{ '--tone': `var(--${colour})` }}>
              {name}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
