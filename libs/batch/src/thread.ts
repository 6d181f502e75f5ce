// The entry of a batch's thread: one Solver, fed one slice after another.
import { Solver } from '#core/solve/solver.js';
import { compileModel } from '#formats/compile.js';
import { loadPlugins } from '#formats/plugins.js';
import { addResult, emptyGroup, lineEncoder } from './group.js';
import { type BatchCalls, type BatchSetup, unpackSource } from './setup.js';
import { solveSlice } from './slice.js';
import { serve } from './threads/serve.js';

/** Quick results travel together: a message each would cost as much as solving them. */
const GROUP_MILLISECONDS = 40;
/** The engine maps fresh pages for any text much longer than this. */
const GROUP_CHARACTERS = 1 << 16;

void serve<BatchCalls, BatchSetup>(async ({ settings, signal, workOn, limitTo }) => {
  const { form, options, columns } = settings;
  const plugins = await loadPlugins(settings.plugins);
  const compiled = await compileModel(unpackSource(settings), { plugins });
  const encoder = await lineEncoder(form, compiled, { ...options, columns });
  const solver = new Solver(options);
  let sentAt = -Infinity;
  return {
    async solve(slice, emit) {
      limitTo(options.timeLimit);
      let group = emptyGroup();
      const sendIfDue = (): void => {
        const { length } = group.text;
        const late = performance.now() - sentAt >= GROUP_MILLISECONDS;
        if (length === 0 || (!late && length < GROUP_CHARACTERS)) return;
        emit(group);
        [group, sentAt] = [emptyGroup(), performance.now()];
      };
      // For results that wait while a long solve goes on.
      const timer = setInterval(sendIfDue, 5 * GROUP_MILLISECONDS);
      await solveSlice(compiled, slice, solver, {
        signal,
        onWork: ({ index }) => workOn(index),
        onWarning: (text, scenario) => group.remarks.push({ kind: 'warning', scenario, text }),
        onResult: (result, scenario) => {
          addResult(group, result, encoder, scenario);
          sendIfDue();
        },
      }).finally(() => clearInterval(timer));
      sentAt = performance.now();
      return group;
    },
  };
});
