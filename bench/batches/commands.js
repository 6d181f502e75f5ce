// Runs genlp and the peers' script as a user would, on one core, from the start of a process to its end.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ONE_THREAD, PINNING, PYTHON } from '../solvers/contender.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const GENLP = [process.execPath, '--require', pathOf('peak.cjs'), pathOf('../../bin/genlp.js')];
const CAP_SECONDS = 120;

/** Gives its seconds, its peak memory, and the results that it wrote, in order. */
function timed(files, commandIn, capSeconds = CAP_SECONDS) {
  const folder = mkdtempSync(join(tmpdir(), 'genlp-bench-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const out = join(folder, 'out.jsonl');
    const [program, ...words] = [...PINNING, ...commandIn(out)];
    const env = { ...process.env, ...ONE_THREAD };
    const options = { cwd: folder, env, encoding: 'utf8', timeout: Math.ceil(1000 * capSeconds) };
    const started = performance.now();
    const { stderr } = spawnSync(program, words, options);
    const seconds = (performance.now() - started) / 1000;
    const lines = existsSync(out) ? readFileSync(out, 'utf8').split('\n').filter(Boolean) : [];
    const results = lines.map((line) => JSON.parse(line)).sort((a, b) => a.index - b.index);
    return { seconds, megabytes: Number(/peak (\d+)\n$/.exec(stderr)?.[1]) / 1024, results };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const filesOf = (document, patches) => ({
  'model.json': JSON.stringify(document),
  'scenarios.jsonl': patches.map((patch) => `${JSON.stringify(patch)}\n`).join(''),
});

export function runBatch(document, patches) {
  const words = 'batch model.json --scenarios scenarios.jsonl --workers 1 --summary'.split(' ');
  return timed(filesOf(document, patches), (out) => [...GENLP, ...words, '--out', out]);
}

export function runSolve(file) {
  return timed({}, (out) => [...GENLP, 'solve', file, '--summary', '--out', out]);
}

/** A peer that leaves a scenario without a verdict, or runs out of time, has lost, and gives nothing. */
export function runPeer(name, document, patches, capSeconds) {
  const script = [PYTHON, '-B', pathOf('peer.py'), name, 'model.json', 'scenarios.jsonl'];
  const run = timed(filesOf(document, patches), (out) => [...script, out], capSeconds);
  return run.results.length === patches.length ? { name, ...run } : undefined;
}
