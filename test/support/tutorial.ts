// Follows a tutorial to the letter: saves its files, types its commands into one shell, and holds
// what they print to what the page shows.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { freePort } from '#cluster/service/free-port.js';
import { cleanEnvironment } from './cluster.js';
import { Workspace } from './command.js';

interface Step {
  readonly command: string;
  shown?: string;
}

const BLOCK = /([^\n]*)\n\n```(\w+)\n([^]*?)^```/gm;
const END_OF_STEP = '--- end of step ---';
const NUMBER = /-?\d[\d,]*(?:\.\d+)?(?:e-?\d+)?/g;

function stepsOf(page: string): Step[] {
  const steps: Step[] = [];
  // Each block's own end is left for the next, whose line before it may be that.
  for (const [, before, language, text] of page.replaceAll(/^```$/gm, '```\n').matchAll(BLOCK)) {
    const file = /Save this as `(.+)`:$/.exec(before)?.[1];
    if (file) steps.push({ command: `cat > ${file} <<'END'\n${text}END` });
    else if (language === 'sh') steps.push({ command: text });
    else if (language !== 'text') throw new Error(`a reader is not told what to do with:\n${text}`);
    else if (!before.endsWith('something like:')) steps.at(-1)!.shown = text;
  }
  return steps;
}

/** The words and the numbers, without what differs from run to run: ids, gaps, cycles and times. */
function partsOf(output: string) {
  const text = output
    .replace(/^[\da-f]{16}$/gm, 'ID')
    .replace(/(?<=Proven gap).*|\d+ cycles?|[\d.]+ m?s\b/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  const numbers = (text.match(NUMBER) ?? []).map((number) => Number(number.replaceAll(',', '')));
  return { words: text.replace(NUMBER, '#'), numbers };
}

/** `bin` is the folder that holds the `genlp` command. */
export async function follow(path: string, bin: string, environment: NodeJS.ProcessEnv = {}) {
  const port = String(await freePort());
  const steps = stepsOf(readFileSync(path, 'utf8').replaceAll('7070', port));
  expect(steps.filter(({ shown }) => shown).length).toBeGreaterThan(3);
  const script = steps.map(({ command }) => `${command}\necho '${END_OF_STEP}'\n`).join('');
  const env = cleanEnvironment({
    ...environment,
    PATH: [bin, environment.PATH ?? process.env.PATH].join(delimiter),
    GENLP_PORT: port,
    GENLP_SERVER: `http://127.0.0.1:${port}`,
  });
  // In a group of its own, so that what it leaves in the background can be ended with it.
  const shell = spawn('bash', ['-ec', `exec 2>&1\n${script}`], {
    cwd: new Workspace().folder,
    env,
    detached: true,
  });
  let output = '';
  shell.stdout.setEncoding('utf8').on('data', (text) => (output += text));
  onTestFinished(
    () => void (shell.exitCode === 0 || spawn('bash', ['-c', `kill -9 -- -${shell.pid}`])),
  );
  const [code] = await once(shell, 'close');
  expect(code, output).toBe(0);

  // The shell tells of a killed job whenever it next looks.
  const printed = output.replace(/^bash: .* Killed .*\n/gm, '').split(`${END_OF_STEP}\n`);
  steps.forEach(({ command, shown }, k) => {
    if (shown === undefined) return;
    const [actual, expected] = [printed[k], shown].map(partsOf);
    const message = `${command}\n${printed[k]}`;
    expect(actual.words, message).toBe(expected.words);
    // A point's last digits are the solver's own, but a count must be exact.
    const agrees = (value: number, j: number) =>
      Math.abs(value - expected.numbers[j]) <=
      (Number.isInteger(value) ? 0 : 1e-4 * Math.abs(value) + 1e-5);
    expect(
      actual.numbers.filter((value, j) => !agrees(value, j)),
      message,
    ).toEqual([]);
  });
}
