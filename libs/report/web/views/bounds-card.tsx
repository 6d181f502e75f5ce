import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Sense } from '#core/model/model.js';
import type { Status } from '#core/model/result.js';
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
  /** Once it has ended. */
  status?: Status;
}

/** Where a solve resumed, and its bounds closing: by cycle, or by step where Newton did it all. */
export function BoundsCard({ history, sense, status }: Props): VNode {
  const [view, setView] = useState<View>('Bounds');
  const course = useMemo(() => courseOf(history), [history]);
  const spec = useMemo(() => specOf(course, sense, view), [course, sense, view]);
  const resumed = history.filter((point) => point.resumed).map(placeOf);
  const bounded = course.filter(({ objective, bound }) => (objective ?? bound) !== undefined);
  // With no optimum to close in on, bounds run off to sizes that mean nothing.
  const closes = status !== 'infeasible' && status !== 'unbounded';
  const gapped = course.some((point) => gapOf(point) > 0);
  return (
    <>
      {resumed.length > 0 && (
        <Notice>Resumed from a checkpoint at {resumed.join(', and at ')}.</Notice>
      )}
      {closes && bounded.length > 1 && (
        <Card
          title="Bounds"
          note="The optimum lies between the best plan found and the proven bound"
          tools={gapped && <Choice label="Chart" options={VIEWS} value={view} onChange={setView} />}
        >
          <Plot
            label={`Upper and lower bounds, up to ${placeOf(course[course.length - 1])}`}
            spec={spec}
          />
        </Card>
      )}
    </>
  );
}

function courseOf(history: readonly BoundsPoint[]): readonly BoundsPoint[] {
  const cycles = history.filter(({ stage }) => stage === 'cycles');
  // A plan's first cycles, on a sample of its scenarios, bound nothing.
  const first = cycles.findIndex(({ objective, bound }) => (objective ?? bound) !== undefined);
  return cycles.length > 0 ? cycles.slice(Math.max(0, first)) : history;
}

/** NaN where it is unknown or zero, which a logarithmic axis cannot show. */
function gapOf({ objective = NaN, bound = NaN }: BoundsPoint): number {
  return Math.abs(objective - bound) || NaN;
}

function placeOf({ stage, steps, cycles }: BoundsPoint): string {
  return stage === 'newton' ? `Newton step ${steps}` : `cycle ${cycles}`;
}

function specOf(history: readonly BoundsPoint[], sense: Sense | undefined, view: View): PlotSpec {
  const byStep = history.at(0)?.stage === 'newton';
  const xOf = ({ steps, cycles }: BoundsPoint): number => (byStep ? steps : cycles);
  const line = (yOf: (point: BoundsPoint) => number | undefined): PlotPoint[] =>
    history.map((point) => ({ x: xOf(point), y: yOf(point) ?? NaN }));
  const places = history.map(xOf);
  const title = byStep ? 'Newton step' : 'Cycle';
  const common = {
    x: { title, scale: 'count', min: places.at(0), max: places.at(-1) },
    marks: history
      .filter(({ resumed }) => resumed)
      .map((point) => ({ x: xOf(point), label: 'resumed' })),
  } as const;
  if (view === 'Gap') {
    const points = line(gapOf);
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
