// A contender's side of the protocol that contender.js describes.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const say = (message) => console.log(JSON.stringify(message));

/** On Linux, maxRSS would count what the parent held when it started this process. */
function peakMegabytes() {
  if (!existsSync('/proc/self/status')) return process.resourceUsage().maxRSS / 1024;
  return /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] / 1024;
}

/** JavaScript is compiled as it runs, here on the same core, so it first runs untimed. */
async function rehearse(job, solver) {
  const until = performance.now() + 1000 * job.rehearsal;
  for (let i = 0; performance.now() < until; i++) {
    say({ ready: true });
    await solver.solve(solver.prepare(i % job.count));
  }
}

/** `open(job, read)` gives `{ prepare(i), solve(prepared) }`. Only `solve` is timed. */
export async function serve(open, { inJavaScript = false } = {}) {
  for await (const folder of createInterface(process.stdin)) {
    const read = (name) => readFileSync(join(folder, name));
    const job = JSON.parse(read('job.json'));
    if (inJavaScript && job.rehearsal) await rehearse(job, await open(job, read));
    const solver = await open(job, read);
    say({ ready: true });
    let spent = 0;
    for (let i = 0; i < job.count && (i < job.least || spent < job.seconds); i++) {
      const prepared = solver.prepare(i);
      const started = performance.now();
      const { solved, objective } = await solver.solve(prepared);
      const seconds = (performance.now() - started) / 1000;
      say({ seconds, solved, objective, megabytes: peakMegabytes() });
      if (!solved) break;
      if (i > 0 || job.least < 2) spent += seconds;
    }
    say({ done: true });
  }
}

export function readConic({ shape }, read) {
  const array = (Type, name) => new Type(Uint8Array.from(read(name)).buffer);
  return {
    ...shape,
    start: array(Int32Array, 'start'),
    index: array(Int32Array, 'index'),
    value: array(Float64Array, 'value'),
    vectors: (i) => ({ b: array(Float64Array, `b${i}`), c: array(Float64Array, `c${i}`) }),
    objectiveOf: (least) => shape.sign * least + shape.constant,
  };
}
