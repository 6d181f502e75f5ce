import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cleanEnvironment } from '../support/cluster.js';
import { BIN, jsonLines } from '../support/command.js';
import { PLUGIN } from './models.js';

export function run(file, words, { cwd = '.', env = {} } = {}) {
  return new Promise((resolve) => {
    execFile(file, words, { cwd, env: cleanEnvironment(env) }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
  });
}

export const genlp = (words, options = {}) => run(process.execPath, [BIN, ...words], options);

export const readLines = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The results of `genlp batch`. */
export async function solveLocally(model, scenarios, ...flags) {
  const cwd = mkdtempSync(join(tmpdir(), 'genlp-local-'));
  try {
    writeFileSync(join(cwd, 'model.json'), JSON.stringify(model));
    writeFileSync(join(cwd, 'all.jsonl'), jsonLines(scenarios));
    const words = 'batch model.json --scenarios all.jsonl --workers 1 --out out.jsonl'.split(' ');
    const { code, stderr } = await genlp([...words, '--plugin', PLUGIN, ...flags], { cwd });
    if (code !== 0) throw new Error(stderr);
    return readLines(join(cwd, 'out.jsonl'));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** A fixture holds Redis commands, with bytes as Latin-1. */
export async function restore(client, fixture) {
  const commands = client.multi();
  for (const [name, ...args] of readLines(new URL(`fixtures/${fixture}`, import.meta.url))) {
    commands.call(name, ...args.map((text) => Buffer.from(text, 'latin1')));
  }
  await commands.exec();
}
