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

/** Where a solve resumed, and its bounds closing cycle by cycle. Newton's steps have no bounds. */
export function BoundsCard({ history, sense }: Props): VNode {
  const [view, setView] = useState<View>('Bounds');
  const cycles = useMemo(() => history.filter(({ stage }) => stage === 'cycles'), [history]);
  const spec = useMemo(() => specOf(cycles, sense, view), [cycles, sense, view]);
  const resumed = history.filter((point) => point.resumed).map(placeOf);
  const bounded = cycles.filter(({ objective, bound }) => (objective ?? bound) !== undefined);
  return (
    <>
      {resumed.length > 0 && (
        <Notice>Resumed from a checkpoint at {resumed.join(', and at ')}.</Notice>
      )}
      {bounded.length > 1 && (
        <Card
          title="Bounds"
          note="The optimum lies between the best plan found and the proven bound"
          tools={<Choice label="Chart" options={VIEWS} value={view} onChange={setView} />}
        >
          <Plot label={`Upper and lower bounds, up to cycle ${spec.x.max ?? 0}`} spec={spec} />
        </Card>
      )}
    </>
  );
}

function placeOf({ stage, steps, cycles }: BoundsPoint): string {
  return stage === 'newton' ? `Newton step ${steps}` : `cycle ${cycles}`;
}

function specOf(history: readonly BoundsPoint[], sense: Sense | undefined, view: View): PlotSpec {
  const line = (yOf: (point: BoundsPoint) => number | undefined): PlotPoint[] =>
    history.map((point) => ({ x: point.cycles, y: yOf(point) ?? NaN }));
  const common = {
    x: { title: 'Cycle', scale: 'count', min: history.at(0)?.cycles, max: history.at(-1)?.cycles },
    marks: history
      .filter(({ resumed }) => resumed)
      .map(({ cycles }) => ({ x: cycles, label: 'resumed' })),
  } as const;
  if (view === 'Gap') {
    const points = line(({ objective = NaN, bound = NaN }) => Math.abs(objective - bound) || NaN);
    const series = [{ colour: 'series-1', style: 'line', points } as const];
    // Only powers of ten are labelled, so the axis runs from one to another.
    const powers = points.map(({ y }) => Math.log10(y)).filter(Number.isFinite);
    const min = 10 ** Math.floor(Math.min(...powers));
    const max = 10 ** Math.ceil(Math.max(...powers));
    const ends = powers.length > 0 ? { min, max } : {};
    return { ...common, y: { title: 'Upper less lower bound', scale: 'log', ...ends }, series };
  }
  const [found, proven] = sense === 'maximize' ? ['Lower', 'Upper'] : ['Upper', 'Lower'];
  const [objectives, bounds] = [line(({ objective }) => objective), line(({ bound }) => bound)];
  return {
    ...common,
    y: { title: 'Objective' },
    series: [
      { name: `${found} bound: best plan`, colour: 'series-1', style: 'line', points: objectives },
      { name: `${proven} bound: proven`, colour: 'series-3', style: 'line', points: bounds },
    ],
  };
}
