// Time and memory as a transport model grows tenfold.
import { genlp, runOnce } from '../contender.js';
import { cellOf, secondsOf, startTable, threeDigits, times } from '../figures.js';
import { listOf, transport } from '../generators.js';
import { withJob } from '../job.js';
import { Random } from '../random.js';

const SIZES = [
  { plants: 100, markets: 400 },
  { plants: 320, markets: 1250 },
];

export async function measureScale({ patience }) {
  const printRow = startTable(
    'Ten times the routes',
    'Cold solves of a transport model on one core. Peak memory includes reading its JSON file.',
    ['Routes', 'Milliseconds (peak MB)', 'Microseconds a route', 'Against the smaller'],
  );
  let first;
  for (const { plants, markets } of SIZES) {
    const document = transport(new Random(1), plants, markets);
    const patches = listOf(10, () => ({}));
    const job = { document, patches, conic: false, warm: false, least: 3, seconds: 2 * patience };
    const outcome = await withJob(job, (folder) => runOnce(genlp('auto'), folder, 60 * patience));
    const each = (1e6 * secondsOf(outcome)) / (plants * markets);
    first ??= each;
    const routes = `${(plants * markets).toLocaleString('en')} (${plants} × ${markets})`;
    printRow([routes, cellOf(outcome), threeDigits(each), times(each / first)]);
  }
}
