// Runs each solver in a process of its own, on one core, and gathers what it reports.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const PYTHON = process.env.GENLP_PYTHON ?? 'python3';
const READING_SECONDS = 120;
export const ONE_THREAD = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };

const script = (name) => fileURLToPath(new URL(`contenders/${name}`, import.meta.url));
const inNode = (name, file, ...words) => ({
  name,
  command: [process.execPath, script(file), ...words],
});
const runs = (command, ...words) => spawnSync(command, words).status === 0;

export const genlp = (method) =>
  inNode(method === 'auto' ? 'genlp' : `genlp ${method}`, 'genlp.js', method);
export const GRADIENT = inNode('projected gradient', 'gradient.js');
export const FROM_NPM = [inNode('scs-solver', 'scs-solver.js'), inNode('cvxjs', 'cvxjs.js')];

const PEERS = ['Clarabel', 'ECOS', 'SCS'].map((name) => ({
  name,
  command: [PYTHON, '-B', script('native.py'), name],
  present: runs(PYTHON, '-c', `import scipy, ${name.toLowerCase()}`),
}));
export const NATIVE = PEERS.filter(({ present }) => present);

/** For LPs alone. */
export const HIGHS = ['simplex', 'ipm'].map((method) => ({
  name: `HiGHS ${method}`,
  command: [PYTHON, '-B', script('native.py'), 'HiGHS', method],
}));
export const hasHighs = () => runs(PYTHON, '-c', 'import scipy, highspy');

/** Without it, a solver could gain from compiling and collecting garbage on other cores. */
export const PINNING = runs('taskset', '--version') ? ['taskset', '-c', lastAllowedCore()] : [];

function lastAllowedCore() {
  return /Cpus_allowed_list:.*?(\d+)\n/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
}

/** What this machine lacks, in words. */
export function absences() {
  const notes = PEERS.filter(({ present }) => !present).map(
    ({ name }) => `${name} is left out: ${PYTHON} cannot import it (set GENLP_PYTHON).`,
  );
  return PINNING.length > 0
    ? notes
    : [...notes, 'Without taskset, no process is held to one core.'];
}

/**
 * A contender reads a job's folder from each line of its input. It answers with JSON lines:
 * `{ ready }`, then `{ seconds, solved, objective, megabytes }` for each solve, then `{ done }`.
 */
export class Runner {
  constructor({ command }) {
    this.command = [...PINNING, ...command];
  }

  /** Gives the solves. One that outlasts `capSeconds` ends the process, and sets `late`. */
  async run(folder, capSeconds) {
    const { child, lines } = (this.process ??= this.start());
    const outcome = { solves: [], late: false, capSeconds };
    child.stdin.write(`${folder}\n`);
    for (let wait = READING_SECONDS; ; wait = capSeconds) {
      const timer = setTimeout(() => (outcome.late = child.kill('SIGKILL')), 1000 * wait);
      const line = await lines.next();
      clearTimeout(timer);
      if (line.done) return this.close().then(() => ({ ...outcome, crashed: !outcome.late }));
      const message = JSON.parse(line.value);
      if (message.done && !outcome.late) return outcome;
      if ('seconds' in message) outcome.solves.push(message);
    }
  }

  async close() {
    const running = this.process;
    this.process = undefined;
    running?.child.stdin.end();
    await running?.ended;
  }

  start() {
    const [program, ...words] = this.command;
    const env = { ...process.env, ...ONE_THREAD };
    const child = spawn(program, words, { env, stdio: ['pipe', 'pipe', 'inherit'] });
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    return { child, lines, ended: once(child, 'close') };
  }
}

/** In a fresh process, so that its peak memory is this job's alone. */
export async function runOnce(contender, folder, capSeconds) {
  const runner = new Runner(contender);
  const outcome = await runner.run(folder, capSeconds);
  await runner.close();
  return { name: contender.name, ...outcome };
}
