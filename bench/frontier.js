// Whole frontiers:  npm run bench -- frontier [PATTERN]
// GENLP_DATA/orlib holds OR-Library's portN.txt, and portefN.txt with their published frontiers.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { frontier, readModel } from '#api/index.js';
import { exponential, median, startTable, threeDigits } from './solvers/figures.js';
import { byName, covariance, factor, listOf, transport } from './solvers/generators.js';
import { Random } from './solvers/random.js';

const folder = join(process.env.GENLP_DATA ?? '', 'orlib');
const numbersIn = (name) =>
  readFileSync(join(folder, name), 'utf8').trim().split(/\s+/).map(Number);

/** The count; each asset's mean and deviation; then i, j and their correlation. */
function market(number) {
  const [size, ...rest] = numbersIn(`port${number}.txt`);
  const names = listOf(size, (j) => `asset${j + 1}`);
  const matrix = listOf(size, () => Array(size));
  for (let p = 2 * size; p < rest.length; p += 3) {
    const [i, j] = [rest[p] - 1, rest[p + 1] - 1];
    matrix[i][j] = matrix[j][i] = rest[p + 2] * rest[2 * i + 1] * rest[2 * j + 1];
  }
  return {
    sense: 'maximize',
    variables: byName(names, (_, j) => ({ cost: rest[2 * j] })),
    constraints: { budget: { coefficients: byName(names, () => 1), equal: 1 } },
    terms: { risk: { kind: 'covariance', variables: names, matrix } },
  };
}

/** Against the published pairs of return and variance, but for the ends, which are rounded off it. */
async function worstError(model, number) {
  const published = numbersIn(`portef${number}.txt`).slice(2, -2);
  const { points } = await frontier(model, { at: published.filter((_, k) => k % 2 === 0) });
  return Math.max(...points.map(({ risk }, k) => Math.abs(risk ** 2 / published[2 * k + 1] - 1)));
}

/** The first run, and the median of up to nine more that fit in a few seconds. */
async function measure(model) {
  const times = [];
  let traced;
  for (let total = 0; times.length < 2 || (times.length < 10 && total < 3); total += times.at(-1)) {
    traced = await frontier(model);
    if (traced.status !== 'complete') throw new Error(`${traced.status}: ${traced.message}`);
    times.push(traced.seconds);
  }
  const [first, ...later] = times;
  return [
    traced.points.length,
    ...[first, median(later)].map((seconds) => threeDigits(1000 * seconds)),
  ];
}

// The largest market comes first, so that its first run is that of a fresh process.
const markets = existsSync(folder) ? [5, 4, 3, 2, 1] : [];
const cases = [
  ...markets.map((number) => [`OR-Library ${number}`, () => market(number), number]),
  ['covariance, 1,000 assets', () => covariance(new Random(1), 1000, 1500)],
  ['20 factors, 2,000 assets', () => factor(new Random(1), 2000, 20)],
  ['transport, 20 × 50', () => transport(new Random(1), 20, 50)],
];

if (markets.length === 0) {
  console.log('OR-Library is left out: set GENLP_DATA to a folder that holds orlib/.');
}
const printRow = startTable(
  'Whole frontiers',
  'Both sides, with the variables at every corner; reading the model is not timed.',
  ['Model', 'Variables', 'Corners', 'First run, ms', 'Later runs, ms', 'Error in variance'],
);
for (const [name, make, number] of cases) {
  if (!new RegExp(process.argv[2] ?? '').test(name)) continue;
  const model = await readModel(make());
  const figures = await measure(model);
  const error = number === undefined ? NaN : await worstError(model, number);
  printRow([name, model.variables.length, ...figures, exponential(error)]);
}
