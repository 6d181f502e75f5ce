import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Sense } from '#core/model/model.js';
import type { BoundsPoint } from '#report/solution/solution.js';
import { Plot } from '../charts/plot.js';
import type { PlotPoint, PlotSpec } from '../charts/spec.js';
import { Card, Choice } from '../components/layout.js';
import { Notice } from '../components/states.js';

const VIEWS = ['Bounds', 'Gap'] as const;
type View = (typeof VIEWS)[number];

interface Props {
  history: readonly BoundsPoint[];
  sense?: Sense;
}

/** The bounds closing in on the optimum. It shows nothing until there is a line to draw. */
export function BoundsCard({ history, sense }: Props): VNode {
  const [view, setView] = useState<View>('Bounds');
  const spec = useMemo(() => specOf({ history, sense }, view), [history, sense, view]);
  const resumed = history.filter((point) => point.resumed).map(placeOf);
  const known = history.filter(({ objective, bound }) => (objective ?? bound) !== undefined);
  return (
    <>
      {resumed.length > 0 && (
        <Notice>Resumed from a checkpoint at {resumed.join(', and ')}.</Notice>
      )}
      {known.length > 1 && (
        <Card
          title="Bounds"
          note="The optimum lies between the best plan found and the proven bound"
          tools={<Choice label="Chart" options={VIEWS} value={view} onChange={setView} />}
        >
          <Plot
            label={`Upper and lower bounds, up to ${placeOf(known[known.length - 1])}`}
            spec={spec}
          />
        </Card>
      )}
    </>
  );
}

function placeOf({ stage, steps, cycles }: BoundsPoint): string {
  return stage === 'newton' ? `Newton step ${steps}` : `cycle ${cycles}`;
}

function specOf({ history, sense }: Props, view: View): PlotSpec {
  // The cycles count their own steps afresh, and follow Newton's on the axis.
  const steps = Math.max(0, ...history.map((p) => (p.stage === 'newton' ? p.steps : 0)));
  const xOf = (p: BoundsPoint): number => (p.stage === 'newton' ? p.steps : steps + p.cycles);
  const line = (yOf: (p: BoundsPoint) => number | undefined): PlotPoint[] =>
    history.map((p) => ({ x: xOf(p), y: yOf(p) ?? NaN, title: `At ${placeOf(p)}` }));
  const cycling = history.some(({ stage }) => stage === 'cycles');
  const title = steps === 0 ? 'Cycle' : cycling ? 'Newton steps, then cycles' : 'Newton step';
  const xs = history.map(xOf);
  const common = {
    x: { title, scale: 'count', min: Math.min(...xs), max: Math.max(...xs) },
    marks: history.filter((p) => p.resumed).map((p) => ({ x: xOf(p), label: 'resumed' })),
  } as const;
  if (view === 'Gap') {
    const points = line(({ objective = NaN, bound = NaN }) => Math.abs(objective - bound) || NaN);
    const series = [{ colour: 'series-1', style: 'line', points } as const];
    return { ...common, y: { title: 'Upper less lower bound', scale: 'log' }, series };
  }
  const [found, proven] = sense === 'maximize' ? ['Lower', 'Upper'] : ['Upper', 'Lower'];
  return {
    ...common,
    y: { title: 'Objective' },
    series: [
      {
        name: `${found} bound: best plan`,
        colour: 'series-1',
        style: 'line',
        points: line((p) => p.objective),
      },
      {
        name: `${proven} bound: proven`,
        colour: 'series-3',
        style: 'line',
        points: line((p) => p.bound),
      },
    ],
  };
}
