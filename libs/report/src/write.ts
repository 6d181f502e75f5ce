import { writeFile } from 'node:fs/promises';
import { inputsOf } from './batch/inputs.js';
import { batchParts } from './batch/parts.js';
import type { ReportPart } from './data.js';
import { curveOf } from './frontier/curve.js';
import type { ReportInput } from './input.js';
import { pageOf } from './page.js';
import { profileOf } from './profile.js';
import { describeScenario } from './solution/scenario.js';
import { describeSolution } from './solution/solution.js';

const MOST_ENTRIES = 100_000;

/** Writes one HTML file that opens offline. */
export async function writeReport(path: string, input: ReportInput): Promise<void> {
  const model = 'model' in input ? input.model : undefined;
  const title = input.title ?? model?.name ?? 'Untitled model';
  await writeFile(path, pageOf(title, partsOf(input)));
}

function partsOf(input: ReportInput): Iterable<ReportPart> | AsyncIterable<ReportPart> {
  switch (input.kind) {
    case 'batch': {
      const { results, scenarios, compiled, model = compiled?.model } = input;
      return batchParts({
        results,
        scenarios,
        profile: model && profileOf(model),
        describe: (result, scenario, most) => describeScenario(compiled, scenario, result, most),
        inputsOf: (some) => inputsOf(some, scenarios?.total, compiled),
      });
    }
    case 'plan': {
      const { sense, result, history } = input;
      return [{ part: 'plan', plan: { sense, result, history } }];
    }
    case 'frontier':
      return [{ part: 'frontier', curve: curveOf(input) }];
    case 'solve': {
      const solution = describeSolution(input.result, input.model, MOST_ENTRIES);
      return [{ part: 'solve', solution, history: input.history ?? [] }];
    }
  }
}
