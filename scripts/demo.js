// What `npm start` shows: one model, a table of scenarios, a large sweep, and one plan for many.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { formatNumber } from '#formats/words/numbers.js';
import { formatTable } from '../dist/apps/cli/src/text/table.js';

const MODEL = 'examples/power-plan/model.yaml';
const SCENARIOS = 'examples/power-plan/scenarios.csv';
const SWEEPS = ['variables.gas.cost=30:130:50', 'constraints.demand.equal=120:200:40'];
const CAPACITY = 'examples/capacity/model.yaml';
const SOURCES = ['coal', 'gas', 'imports'];

function genlp(heading, ...words) {
  console.log(`\n${heading}\n$ node bin/genlp.js ${words.join(' ')}\n`);
  const { status } = spawnSync(process.execPath, ['bin/genlp.js', ...words], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

function rowOf({ scenario, status, linear, terms, variables, prices }) {
  if (status !== 'optimal') return [scenario, status];
  const figures = [
    linear,
    terms.risk,
    ...SOURCES.map((name) => variables[name] ?? 0),
    prices.demand,
  ];
  return [scenario, status, ...figures.map((figure) => formatNumber(Math.round(figure)))];
}

function showResults(file) {
  const results = JSON.parse(readFileSync(file, 'utf8')).sort((a, b) => a.index - b.index);
  const header = ['Scenario', 'Status', 'Cost', 'Weighted risk', ...SOURCES, 'Price'];
  console.log(`\n${formatTable([header, ...results.map(rowOf)], 'llrrrrrr').join('\n')}`);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
mkdirSync('out', { recursive: true });

genlp('1. A day of power under uncertain fuel prices', 'solve', MODEL);

const table = ['--scenarios', SCENARIOS, '--out', 'out/scenarios.json'];
genlp('2. The same day under a table of scenarios', 'batch', MODEL, ...table);
showResults('out/scenarios.json');

const grid = [...SWEEPS.flatMap((sweep) => ['--sweep', sweep]), '--out', 'out/report.html'];
genlp('3. Every mix of 50 gas prices and 40 levels of demand', 'batch', MODEL, ...grid);

const sample = ['--sample', '2000', '--compare', '--out', 'out/plan.html'];
genlp('4. How much of each plant to build, given 2,000 scenarios', 'plan', CAPACITY, ...sample);

console.log(`\nThe batch's report: ${pathToFileURL('out/report.html')}`);
console.log(`The plan's page: ${pathToFileURL('out/plan.html')}`);
console.log('For the live dashboard, run: node bin/genlp.js up');
