// Solves models whose answers are known, and checks every result with `verify`.
import { Argument, Command } from 'commander';
import { Solver } from '#core/solve/solver.js';
import { verifyResult } from '#core/proof/verify.js';
import { EXTREME_SUITES, runExtreme } from './conformance/extreme.js';
import { generatedCases, rowTermCases } from './conformance/generated.js';
import { NETLIB_SUITES } from './conformance/netlib.js';

const SUITES = { ...NETLIB_SUITES, generated: generatedCases, rows: rowTermCases };
const EXTREME = Object.keys(EXTREME_SUITES);
const ALL = [...Object.keys(SUITES), ...EXTREME];

const command = new Command('npm run conformance --')
  .description('GENLP_DATA names the data folder. Without it, only generated models are run.')
  .addArgument(new Argument('[suites...]').choices(ALL))
  .option('--quick', 'only the small Netlib models, and a few generated ones')
  .option('--method <name>', 'the method to test', 'auto')
  .option('--tolerance <gap>', 'the relative gap', Number, 1e-8)
  .option('--count <models>', 'how many models to generate', Number)
  .option('--only <pattern>', 'only the cases whose names match')
  .option('--verbose', 'a line for every case')
  .parse();
const options = { ...command.opts(), data: process.env.GENLP_DATA };
const available = options.data ? ALL : ['generated', 'rows', ...EXTREME];
const chosen = command.args.length > 0 ? command.args : available;
if (chosen.some((name) => !available.includes(name))) {
  command.error('error: the Netlib suites need GENLP_DATA: see docs/proofs.md', { exitCode: 2 });
}

/** A case is `{ name, model, status }`, with `lower` and `upper` where the optimum is known. */
function faultsOf({ model, status, lower, upper }, result) {
  if (result.status !== status) {
    return [`${result.status}, not ${status}: ${result.message ?? ''} (gap ${result.gap})`];
  }
  const { problems } = verifyResult(model, JSON.parse(JSON.stringify(result)));
  const slack = 1e-6 * (Math.abs(upper) || 1);
  const off = result.objective < lower - slack || result.objective > upper + slack;
  return off ? [...problems, `the objective is ${result.objective}, not ${upper}`] : problems;
}

async function runSuite(suite) {
  const { method, tolerance, verbose } = options;
  const tally = { cases: 0, passed: 0, unsolved: 0, slowest: 0 };
  for await (const known of SUITES[suite](options, new RegExp(options.only ?? ''))) {
    const result = await new Solver({ method, tolerance, timeLimit: 300 }).solve(known.model);
    const faults = faultsOf(known, result);
    tally.cases++;
    tally.slowest = Math.max(tally.slowest, result.seconds);
    if (faults.length === 0) tally.passed++;
    else if (result.status === 'failed' || result.status === 'limit') tally.unsolved++;
    if (faults.length === 0 && !verbose) continue;
    const effort = `${result.cycles} cycles, ${result.seconds.toFixed(2)} s`;
    console.error(`${suite} ${known.name} (${effort}): ${faults.join('; ') || 'ok'}`);
  }
  return tally;
}

console.log(
  '| Suite | Verified | Not solved | Wrong | Slowest, s |\n| --- | --- | --- | --- | --- |',
);
for (const suite of chosen) {
  const isExtreme = EXTREME.includes(suite);
  const { cases, passed, unsolved, slowest } = await (isExtreme
    ? runExtreme(options, EXTREME_SUITES[suite])
    : runSuite(suite));
  const wrong = cases - passed - unsolved;
  console.log(
    `| ${suite} | ${passed} of ${cases} | ${unsolved} | ${wrong} | ${slowest.toFixed(1)} |`,
  );
  if (wrong > 0 || (unsolved > 0 && !isExtreme) || (cases === 0 && !options.only))
    process.exitCode = 1;
}
