// The whole command, from the start of the process to its end.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median, startTable, threeDigits } from '../figures.js';
import { listOf } from '../generators.js';

const RUNS = 11;
const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const COMMANDS = [
  ['bin/genlp.js', 'solve', 'examples/power-plan/model.yaml'],
  ['bin/genlp.js', 'solve', 'examples/paper/model.json', '--json'],
  ['--eval', '0'],
];

function secondsToRun(words) {
  const started = performance.now();
  execFileSync(process.execPath, words, { cwd: ROOT });
  return (performance.now() - started) / 1000;
}

export function measureStartup() {
  const note = `Seconds of wall time, over ${RUNS} runs. The last row is Node alone.`;
  const printRow = startTable('From start to end', note, ['Command', 'Median', 'Least']);
  for (const words of COMMANDS) {
    const seconds = listOf(RUNS, () => secondsToRun(words));
    printRow([
      `\`node ${words.join(' ')}\``,
      ...[median(seconds), Math.min(...seconds)].map(threeDigits),
    ]);
  }
}
