import { solveSpec, wrongness } from '../../test/support/extreme-check.js';
import {
  extremeModel,
  plainModel,
  plainWithoutTerms,
  plainWithRowTerms,
} from '../../test/support/extreme-models.js';

export const EXTREME_SUITES = {
  extreme: { plainOf: plainModel, full: 100_000, quick: 1000 },
  'extreme-rows': { plainOf: plainWithRowTerms, full: 2000, quick: 20 },
  'extreme-linear': { plainOf: plainWithoutTerms, full: 50_000, quick: 300 },
};

/** Models with absurd numbers, checked by exact arithmetic. Only a wrong answer fails the suite. */
export async function runExtreme({ quick, count, only = '', method, verbose }, suite) {
  const tally = { cases: 0, passed: 0, unsolved: 0, slowest: 0 };
  for (let seed = 1; seed <= (count ?? (quick ? suite.quick : suite.full)); seed++) {
    const { spec, changes } = extremeModel(seed, suite.plainOf);
    const name = `${changes.join(', ')}/${seed}`;
    if (!name.match(only) || (method === 'parametric' && spec.terms.length !== 1)) continue;
    const result = await solveSpec(spec, { method, timeLimit: 10 });
    const fault = wrongness(spec, result);
    const unsolved = result.status === 'failed' || result.status === 'limit';
    tally.cases++;
    tally.slowest = Math.max(tally.slowest, result.seconds);
    if (unsolved) tally.unsolved++;
    else if (!fault) tally.passed++;
    if (fault || unsolved || verbose) {
      console.error(`extreme ${name}: ${fault ? `WRONG: ${fault}` : (result.message ?? 'ok')}`);
    }
  }
  return tally;
}
