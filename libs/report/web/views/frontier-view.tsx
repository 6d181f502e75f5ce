import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Corner, CurvePoint, FrontierCurve } from '#report/frontier/curve.js';
import { partNames } from '#report/profile.js';
import { Plot } from '../charts/plot.js';
import type { PlotPoint, PlotSeries, PlotSpec } from '../charts/spec.js';
import { Card, type Stat, Stats } from '../components/layout.js';
import { Empty, Notice } from '../components/states.js';
import { type Column, Table } from '../components/table.js';
import { formatCount, formatFigure } from '../format.js';

export function FrontierView({ curve }: { curve: FrontierCurve }): VNode {
  const { corners, chosen, profile, variables, safest } = curve;
  const columns = useMemo(() => columnsOf(curve), [curve]);
  if (corners.length === 0) return <Empty title="The frontier has no points" />;
  const { linear, unweighted } = partNames(profile);
  return (
    <>
      {!safest && (
        <Notice tone="warning">
          These are only some points of the frontier, so its least risk is not known.
        </Notice>
      )}
      <Stats items={figuresOf(curve)} />
      <div class="columns">
        <Card
          title="Frontier"
          note={`The least ${unweighted.toLowerCase()} at each ${linear.toLowerCase()}`}
        >
          <Plot label={`${linear} against risk`} spec={frontierSpec(curve)} />
        </Card>
        {variables.length > 0 && (
          <Card title="The plan along it" note="The variables that move most">
            <Plot label="Variables along the frontier" spec={planSpec(curve)} />
          </Card>
        )}
      </div>
      <Card title="Points" note={chosen ? 'Those that were asked for' : 'The corners'}>
        <Table label="Table of points" rows={chosen ?? corners} columns={columns} pageSize={20} />
      </Card>
    </>
  );
}

function figuresOf({ corners, chosen, profile, safest, boldest, best }: FrontierCurve): Stat[] {
  const linear = partNames(profile).linear.toLowerCase();
  const risk = partNames(profile).unweighted.toLowerCase();
  return [
    safest && {
      label: 'Least risk',
      value: formatFigure(safest.risk),
      note: `${risk}, at ${linear} ${formatFigure(safest.linear)}`,
    },
    boldest && {
      label: `Best ${linear}`,
      value: formatFigure(boldest.linear),
      note: `at ${risk} ${formatFigure(boldest.risk)}`,
    },
    best && {
      label: 'Best Sharpe ratio',
      value: formatFigure(best.ratio, 4),
      note: `at ${risk} ${formatFigure(best.risk, 4)} and return ${formatFigure(best.linear, 4)}; risk-free ${formatFigure(best.riskFree)}`,
    },
    { label: 'Points', value: formatCount((chosen ?? corners).length) },
  ].filter((figure) => figure !== undefined);
}

function frontierSpec(curve: FrontierCurve): PlotSpec {
  const { line, corners, chosen, profile, safest, best } = curve;
  const names = partNames(profile);
  const plotted = (points: readonly CurvePoint[]): PlotPoint[] =>
    points.map(({ risk, linear }) => ({ x: risk, y: linear }));
  const better = profile.sense === 'maximize' ? 1 : -1;
  const side = (name: string, colour: string, isEfficient: boolean): PlotSeries[] => {
    const way = isEfficient ? better : -better;
    const stretch = line.filter(({ linear }) => safest && way * (linear - safest.linear) >= 0);
    const dots = (chosen ?? corners).filter(({ efficient }) => efficient === isEfficient);
    if (stretch.length < 2 && dots.length === 0) return [];
    return [
      { name, colour, style: 'dots', points: plotted(dots) },
      { colour, style: 'curve', points: plotted(stretch) },
    ];
  };
  const marked =
    best &&
    ({
      name: 'Best Sharpe ratio',
      colour: 'series-2',
      style: 'dots',
      points: plotted([best]),
    } as const);
  return {
    x: { title: names.unweighted },
    y: { title: names.linear },
    marks: best ? [{ x: best.risk, label: 'best Sharpe ratio' }] : [],
    series: [
      ...(marked ? [marked] : []),
      ...side('Efficient', 'series-1', true),
      ...side('Dominated', 'faint', false),
    ],
  };
}

function planSpec({ corners, variables, profile, safest, best }: FrontierCurve): PlotSpec {
  const [min, max] = [corners[0].linear, corners[corners.length - 1].linear];
  return {
    x: { title: partNames(profile).linear, min, max },
    y: { title: 'Amount' },
    marks: [
      ...(safest ? [{ x: safest.linear, label: 'least risk' }] : []),
      ...(best ? [{ x: best.linear, label: 'best Sharpe ratio' }] : []),
    ],
    series: variables.map((name, k) => ({
      name,
      colour: `series-${k + 1}`,
      // Variables move in straight lines only between neighbouring corners.
      style: safest ? 'curve' : 'dots',
      points: corners.map(({ linear, amounts }) => ({ x: linear, y: amounts[k] })),
    })),
  };
}

function columnsOf({ profile, variables }: FrontierCurve): Column<Corner>[] {
  const names = partNames(profile);
  const sideOf = ({ efficient }: Corner): string => (efficient ? 'efficient' : 'dominated');
  return [
    { title: names.linear, value: ({ linear }) => linear },
    { title: names.unweighted, value: ({ risk }) => risk },
    { title: 'Variables in use', phone: 'hidden', value: ({ held }) => held },
    { title: 'Side', text: true, value: sideOf, cell: sideOf },
    ...variables.map((name, k) => ({ title: name, value: ({ amounts }: Corner) => amounts[k] })),
  ];
}
