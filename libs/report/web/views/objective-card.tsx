import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { countOf } from '#formats/words/numbers.js';
import type { BatchData } from '#report/batch/batch-data.js';
import type { Distribution } from '#report/batch/distribution.js';
import { shortPath } from '#report/batch/labels.js';
import { type Point, type Sweep, sweepOf, sweptPaths } from '#report/batch/plots.js';
import { Plot } from '../charts/plot.js';
import type { PlotPoint, PlotSpec } from '../charts/spec.js';
import { Card, Choice } from '../components/layout.js';
import { formatFigure } from '../format.js';

interface Props {
  data: BatchData;
  distribution: Distribution;
  onOpen: (index: number) => void;
}

const VIEWS = ['By input', 'Distribution'] as const;

/** The objective against the swept value where there is one, and else its distribution. */
export function ObjectiveCard({ data, distribution, onOpen }: Props): VNode {
  const [chosenView, setView] = useState<(typeof VIEWS)[number]>();
  const [chosenPath, setPath] = useState('');
  const swept = useMemo(() => sweptPaths(data), [data.rows]);
  const path = swept.includes(chosenPath) ? chosenPath : swept.at(0);
  const sweep = useMemo(
    () => (path === undefined ? undefined : sweepOf(data, swept, path)),
    [swept, path],
  );
  const view = chosenView ?? (sweep?.joined || chosenPath ? 'By input' : 'Distribution');
  const shown = view === 'By input' ? sweep : undefined;
  const spec = useMemo(
    () => (shown && path ? sweepSpec(shown, path) : histogramSpec(distribution)),
    [shown, distribution],
  );
  const note = shown
    ? sweepNote(shown, path)
    : `Over ${countOf(distribution.count, 'optimal scenario')}`;
  const tools = sweep && (
    <>
      {shown && swept.length > 1 && (
        <select aria-label="Input" value={path} onChange={(e) => setPath(e.currentTarget.value)}>
          {swept.map((each) => (
            <option key={each} value={each}>
              {shortPath(each)}
            </option>
          ))}
        </select>
      )}
      <Choice label="Chart" options={VIEWS} value={view} onChange={setView} />
    </>
  );
  const label = shown ? `Objective against ${spec.x.title}` : 'Distribution of the objective';
  return (
    <Card title="Objective" note={note} tools={tools}>
      <Plot {...{ label, spec, onOpen }} />
    </Card>
  );
}

export function scenarioPoint({ x, y, row }: Point): PlotPoint {
  return { x, y, title: row.name, index: row.index };
}

function sweepNote({ by, series }: Sweep, path = ''): string {
  if (by === undefined) return `Against ${shortPath(path)}`;
  return `At ${series.length} values of ${shortPath(by)}`;
}

function sweepSpec({ joined, series }: Sweep, path: string): PlotSpec {
  const xs = series.flatMap(({ points }) => points.map(({ x }) => x));
  return {
    x: joined ? { title: path, min: Math.min(...xs), max: Math.max(...xs) } : { title: path },
    y: { title: 'Objective' },
    series: series.map(({ level, points }, k) => ({
      name: level === undefined ? undefined : formatFigure(level, 4),
      colour: `series-${k + 1}`,
      style: joined ? 'line' : 'dots',
      points: points.map(scenarioPoint),
    })),
  };
}

function histogramSpec({ bins, p05, median, p95 }: Distribution): PlotSpec {
  const points = bins.map(({ from, to, count }) => ({
    x: (from + to) / 2,
    y: count,
    title: `${formatFigure(from, 8)} to ${formatFigure(to, 8)}`,
  }));
  const width = bins[0].to - bins[0].from;
  const margin = bins.length < 4 ? 3 * width : 0;
  const tails = [
    { x: p05, label: '5%' },
    { x: p95, label: '95%' },
  ];
  const middle = { x: median, label: 'median' };
  return {
    x: { title: 'Objective', min: bins[0].from - margin, max: bins[bins.length - 1].to + margin },
    y: { title: 'Scenarios', scale: 'count', min: 0 },
    // Bars are as wide as the gap between them, so even a lone one needs a neighbour.
    series: [
      {
        colour: 'series-1',
        style: 'bars',
        points: [...points, { x: points[0].x - width, y: NaN }],
      },
    ],
    marks: bins.length === 1 ? [middle] : [tails[0], middle, tails[1]],
  };
}
