import type { ActiveElement, ChartDataset, ChartOptions } from 'chart.js';
import { formatFigure } from '../format.js';
import { colourOf } from '../theme.js';
import type { Axis, PlotPoint, PlotSeries, PlotSpec } from './spec.js';

type Options = ChartOptions;

export function datasetOf({ name, colour, style, points }: PlotSeries): ChartDataset {
  const solid = colourOf(colour);
  const common = { label: name, data: [...points], borderColor: solid, backgroundColor: solid };
  if (style === 'bars') {
    return { ...common, type: 'bar', barPercentage: 0.92, categoryPercentage: 1, borderRadius: 2 };
  }
  const line = { ...common, type: 'line', borderWidth: 2, pointHoverRadius: 5, clip: 6 } as const;
  if (style === 'dots') {
    const many = points.length > 150;
    const dots = { showLine: false, pointRadius: many ? 2 : 3.5, pointBorderWidth: 0 };
    return { ...line, ...dots, backgroundColor: faded(solid, many ? 0.5 : 0.9) };
  }
  if (style === 'area') {
    return { ...line, pointRadius: 0, fill: 'origin', backgroundColor: faded(solid, 0.12) };
  }
  return { ...line, pointRadius: style === 'line' && points.length <= 40 ? 2 : 0 };
}

export function optionsOf(spec: PlotSpec, onOpen: (index: number) => void): Options {
  const scenarioAt = (active: readonly ActiveElement[]): number | undefined => {
    const first = active.at(0);
    return first && spec.series.at(first.datasetIndex)?.points.at(first.index)?.index;
  };
  const upright = spec.series.every(({ style }) => style === 'bars' || style === 'area');
  return {
    animation: false,
    maintainAspectRatio: false,
    layout: { padding: { top: spec.marks?.length ? 20 : 6, right: 6 } },
    interaction: { mode: 'nearest', intersect: false, axis: upright ? 'x' : 'xy' },
    scales: { x: scaleOf(spec, 'x'), y: scaleOf(spec, 'y') },
    plugins: { tooltip: tooltipOf(spec) },
    onHover: (_, active, { canvas }) => {
      canvas.style.cursor = scenarioAt(active) === undefined ? '' : 'pointer';
    },
    onClick: (_, active) => {
      const index = scenarioAt(active);
      if (index !== undefined) onOpen(index);
    },
  };
}

function scaleOf(spec: PlotSpec, name: 'x' | 'y'): NonNullable<Options['scales']>[string] {
  const axis = spec[name];
  const vertical = name === 'y';
  const color = colourOf('muted');
  const { title, scale, min, max } = axis;
  const common = {
    min,
    max,
    offset: false,
    title: { display: scale !== 'time', text: title, color },
    grid: { display: vertical, offset: false, color: colourOf('grid'), drawTicks: false },
    border: { display: !vertical, color: colourOf('border') },
  };
  const callback = (value: number | string): string => formatOn(axis, Number(value), 10);
  const ticks = { color, callback, padding: 8, maxRotation: 0, autoSkipPadding: 16 };
  if (scale === 'log') {
    const decades = (value: number | string): string | null =>
      Math.abs(Math.log10(Number(value)) % 1) < 1e-9 ? callback(value) : null;
    return { ...common, type: 'logarithmic', ticks: { ...ticks, callback: decades } };
  }
  const steps = {
    maxTicksLimit: 9,
    includeBounds: false,
    precision: scale ? 0 : undefined,
  };
  return { ...common, ...leastSpan(spec, name), type: 'linear', ticks: { ...ticks, ...steps } };
}

/** So that a flat line looks flat, and the solver's last digits are not blown up to fill the axis. */
function leastSpan(
  { series }: PlotSpec,
  name: 'x' | 'y',
): { suggestedMin?: number; suggestedMax?: number } {
  const values = series
    .flatMap(({ points }) => points.map((point) => point[name]))
    .filter(Number.isFinite);
  const [value = 0] = values;
  const margin = 1e-5 * Math.abs(value);
  if (margin === 0 || values.some((other) => Math.abs(other - value) > margin)) return {};
  return { suggestedMin: value - margin, suggestedMax: value + margin };
}

function tooltipOf({ x, y }: PlotSpec): NonNullable<Options['plugins']>['tooltip'] {
  const pointOf = (item: { raw: unknown }): PlotPoint => item.raw as PlotPoint;
  return {
    backgroundColor: colourOf('text'),
    titleColor: colourOf('surface'),
    bodyColor: colourOf('surface'),
    displayColors: false,
    padding: 10,
    filter: (_, place) => place === 0,
    callbacks: {
      title: (items) => items.map((item) => pointOf(item).title ?? item.dataset.label ?? ''),
      label: (item) => [
        `${x.title}: ${formatOn(x, pointOf(item).x, 6)}`,
        `${y.title}: ${formatOn(y, pointOf(item).y, 8)}`,
      ],
    },
  };
}

function formatOn({ scale }: Axis, value: number, digits: number): string {
  if (scale !== 'time') return formatFigure(value, digits);
  return value === 0 ? 'now' : `${formatFigure(value, 2)} min`;
}

/** A computed colour is always "rgb(r, g, b)". */
function faded(colour: string, opacity: number): string {
  return colour.replace(')', `, ${opacity})`);
}
