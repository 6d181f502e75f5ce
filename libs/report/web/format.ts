/** Stands where there is no figure. */
const NONE = '–';

const formats = new Map<number, Intl.NumberFormat>();
const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const dates = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** To `digits` significant digits, but never rounding away the units of a large amount. */
export function formatFigure(value: number | undefined, digits = 6): string {
  if (value === undefined || Number.isNaN(value)) return NONE;
  const size = Math.abs(value);
  if (size === 0) return '0';
  const text =
    size < 1e-4 || size >= 1e12
      ? Number(value.toPrecision(Math.min(digits, 4))).toExponential()
      : (size >= 10 ** (digits - 1) ? whole : formatFor(digits)).format(value);
  return text.replaceAll('-', '−');
}

/** A format for a column of figures, with the same decimals for all, so that their points line up. */
export function formatAlike(
  values: readonly (number | undefined)[],
  digits = 6,
): (value: number | undefined) => string {
  const known = values.filter((value) => value !== undefined);
  const largest = Math.max(...known.map(Math.abs));
  if (!(largest >= 1e-3 && largest < 1e12)) return (value) => formatFigure(value, digits);
  const most = Math.max(0, digits - 1 - Math.floor(Math.log10(largest)));
  const needed = known.map((value) => value.toFixed(most).replace(/^[^.]*\.?|0*$/g, '').length);
  const decimals = Math.max(...needed);
  const format = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: 'negative',
  });
  // A figure far below the rest, such as a trace species, keeps its own digits.
  const lost = (value: number): boolean =>
    value !== 0 && Math.abs(value) < 10 ** (2 - most) && Number(value.toFixed(most)) !== value;
  return (value) =>
    value === undefined || lost(value)
      ? formatFigure(value, 3)
      : format.format(value).replace('-', '−');
}

/** With its sign, so that a rise is plain. */
export function formatChange(change: number | undefined, digits?: number): string {
  return `${change !== undefined && change > 0 ? '+' : ''}${formatFigure(change, digits)}`;
}

export function formatCount(count: number): string {
  return whole.format(count);
}

export function formatShare(share: number): string {
  return share > 0 && share < 0.001 ? '< 0.1%' : `${(100 * share).toFixed(1)}%`;
}

export function formatGap(gap: number | undefined): string {
  if (gap === undefined || gap === 0 || gap >= 0.01) return formatFigure(gap, 2);
  return gap.toExponential(1).replace('-', '−');
}

export function formatDate(date: string | number): string {
  return dates.format(new Date(date));
}

function formatFor(digits: number): Intl.NumberFormat {
  const format =
    formats.get(digits) ?? new Intl.NumberFormat('en-US', { maximumSignificantDigits: digits });
  formats.set(digits, format);
  return format;
}
