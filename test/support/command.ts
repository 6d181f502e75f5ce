import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/genlp.js');

/** A folder for one test, in which real processes run. Both go when the test ends. */
export class Workspace {
  readonly folder = mkdtempSync(join(tmpdir(), 'genlp-test-'));

  /** Files that are not text are written as JSON. */
  constructor(files: Record<string, string | object> = {}) {
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 }));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name: string) {
    return join(this.folder, name);
  }

  write(name: string, content: string | object) {
    writeFileSync(this.path(name), typeof content === 'string' ? content : JSON.stringify(content));
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8');
  }

  start(program: string, words: string[]) {
    const env = { ...process.env, GENLP: BIN, NODE: process.execPath };
    const child = spawn(program, words, { cwd: this.folder, env });
    onTestFinished(() => void child.kill('SIGKILL'));
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    const ended = once(child, 'close').then(([code]) => ({ code: code as number, ...output }));
    return { child, ended };
  }

  /** `line` is split at spaces. */
  startGenlp(line: string) {
    return this.start(process.execPath, [BIN, ...line.split(' ').filter(Boolean)]);
  }

  genlp(line: string) {
    return this.startGenlp(line).ended;
  }

  /** Runs a bash script, in which `genlp` is the command under test. */
  shell(script: string) {
    const prelude = 'set -eo pipefail; genlp() { "$NODE" "$GENLP" "$@"; }';
    return this.start('bash', ['-c', `${prelude}\n${script}`]).ended;
  }
}

export const jsonLines = (values: object[]) => values.map((v) => `${JSON.stringify(v)}\n`).join('');

/** A batch's JSON Lines, in index order. */
export function resultsIn(text: string) {
  const results = text.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
  return results.sort((a, b) => a.index - b.index);
}
