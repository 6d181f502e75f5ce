import { countOf } from '../words/numbers.js';
import type { PriceTable } from './prices.js';

const MOST_NAMED = 12;
const DAY = 86_400_000;

/** What the user should know of the table's gaps. None of them is read as a return of zero. */
export function gapRemarks({ tickers, dates, prices, closed, notes }: PriceTable): string[] {
  const late: string[] = [];
  const early: string[] = [];
  const holed: string[] = [];
  prices.forEach((column, k) => {
    const first = column.findIndex((price) => price > 0);
    const last = column.findLastIndex((price) => price > 0);
    const holes = dates.filter((_, t) => first < t && t < last && Number.isNaN(column[t]));
    if (first > 0) late.push(`${tickers[k]} (${dates[first]})`);
    if (last < dates.length - 1) early.push(`${tickers[k]} (${dates[last]})`);
    if (holes.length === 1) holed.push(`${tickers[k]} (${holes[0]})`);
    if (holes.length > 1) holed.push(`${tickers[k]} (${holes.length} dates, from ${holes[0]})`);
  });
  return [
    ...listed('gaps before the first price, so returns count from there', late),
    ...listed('gaps after the last price, so returns count up to there', early),
    ...listed('gaps between prices, so the returns into and out of each are left out', holed),
    ...listed('dates with no price at all, which are passed over', closed),
    ...listed('columns with no number at all, which are passed over', notes),
  ];
}

function listed(what: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const more = items.length > MOST_NAMED ? `, and ${items.length - MOST_NAMED} more` : '';
  return [`${what}: ${items.slice(0, MOST_NAMED).join(', ')}${more}`];
}

/** For a document that leaves the periods a year at those of daily prices. */
export function spacingRemarks({ dates }: PriceTable, assumed: number): string[] {
  const steps = Float64Array.from(dates.slice(1), (date, t) => {
    return (Date.parse(date) - Date.parse(dates[t])) / DAY;
  });
  const usual = steps.sort()[steps.length >> 1];
  if (usual < 5) return [];
  const periods = Math.max(1, Math.round(365.25 / usual));
  return [
    `the dates are about ${usual} days apart, but a year is taken as ${assumed} periods; set portfolio.periodsPerYear, probably to ${periods}`,
  ];
}

export function shortnessRemarks({ tickers, dates }: PriceTable): string[] {
  const periods = dates.length - 1;
  if (periods > tickers.length) return [];
  return [
    `with only ${countOf(periods, 'period')} for ${tickers.length} tickers the covariance is singular, and some mixes will seem to have no risk`,
  ];
}
