// The Netlib models with uncertain costs. GENLP_DATA/netlib holds NAME.mps.gz, and with-risk.csv,
// whose columns name, lower and upper bracket each optimum.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { genlp, NATIVE, Runner } from '../contender.js';
import { geometricMean, startTable, threeDigits, times } from '../figures.js';
import { listOf } from '../generators.js';
import { withJob } from '../job.js';

const RISK = { relativeSigma: 0.2, weight: 2.33 };
const ACCURACY = 1e-6;
const CAP_SECONDS = 60;

/** The best time of a few solves, and whether the contender's answer is both claimed and right. */
function judge({ solves }, lower, upper) {
  const slack = ACCURACY * (Math.abs(upper) || 1);
  const isRight = ({ solved, objective }) =>
    solved && objective >= lower - slack && objective <= upper + slack;
  const right = solves.length > 0 && solves.every(isRight);
  return { right, seconds: Math.min(...solves.map(({ seconds }) => seconds)) };
}

async function race(file, { lower, upper }, runners, patience) {
  const patches = listOf(20, () => ({}));
  const job = { file, risk: RISK, patches, warm: false, least: 1, seconds: 0.3 * patience };
  return withJob(job, async (folder) => {
    const marks = [];
    for (const runner of runners) {
      marks.push(
        judge(await runner.run(folder, CAP_SECONDS * patience), Number(lower), Number(upper)),
      );
    }
    return marks;
  });
}

function cellOf({ right, seconds }) {
  if (seconds === Infinity) return 'no answer';
  return `${threeDigits(1000 * seconds)}${right ? '' : ' ✗'}`;
}

/** Over the fastest peer that is right. Not finite where genlp is not right, or no peer is. */
function leadOf([ours, ...peers]) {
  const seconds = peers.filter(({ right }) => right).map((peer) => peer.seconds);
  return ours.right ? Math.min(...seconds) / ours.seconds : NaN;
}

export async function compareNetlib({ only, patience }) {
  const folder = join(process.env.GENLP_DATA ?? '', 'netlib');
  if (!existsSync(join(folder, 'with-risk.csv'))) {
    return console.log('\nNetlib is left out: set GENLP_DATA to a folder that holds netlib/.');
  }
  const models = parse(readFileSync(join(folder, 'with-risk.csv')), { columns: true });
  const contenders = [genlp('auto'), ...NATIVE.filter(({ name }) => name !== 'SCS')];
  const runners = contenders.map((contender) => new Runner(contender));
  const printRow = startTable(
    'Netlib with uncertain costs',
    `σ = 0.2|c| and weight 2.33, cold, to 1e-8: the best milliseconds of up to 20 solves. ✗ marks ` +
      'an answer that is unsolved or off by over 1e-6. The lead is over the faster peer that is right.',
    ['Model', ...contenders.map(({ name }) => name), 'Lead'],
  );
  const table = [];
  for (const model of models.filter(({ name }) => only.test(name))) {
    const marks = await race(join(folder, `${model.name}.mps.gz`), model, runners, patience);
    printRow([model.name, ...marks.map(cellOf), times(leadOf(marks))]);
    table.push(marks);
  }
  await Promise.all(runners.map((runner) => runner.close()));
  const leads = table.map(leadOf).filter(Number.isFinite);
  const rights = contenders.map(
    (_, k) => `${table.filter((marks) => marks[k].right).length} right`,
  );
  const overall = `${times(geometricMean(leads))} (geometric mean of ${leads.length})`;
  printRow([`**All ${table.length}**`, ...rights, overall]);
}
