// A term that is a plain Euclidean norm, but that misbehaves on request.
//   gate:  while this file exists, a solve stands still, and writes its process id to GATE.reached
//   slow:  while this file exists, each pricing takes 100 ms
//   crash: 'thread' or 'process' ends that in mid-solve; 'pricing' ends any thread that prices
import { existsSync, writeFileSync } from 'node:fs';

const pause = (milliseconds) =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

function misbehave({ gate, crash }) {
  if (crash === 'thread') process.exit(7);
  if (crash === 'process') process.kill(process.pid, 'SIGKILL');
  if (!gate || !existsSync(gate)) return;
  writeFileSync(`${gate}.reached`, String(process.pid));
  while (existsSync(gate)) pause(20);
}

export default {
  kind: 'unruly',
  create: (fields) => ({
    variables: fields.variables,
    value(amounts) {
      misbehave(fields);
      return Math.hypot(...amounts);
    },
    price(reducedCosts) {
      if (fields.crash === 'pricing' && process.argv.includes('worker')) process.exit(8);
      if (fields.slow && existsSync(fields.slow)) pause(100);
      const size = Math.hypot(...reducedCosts);
      return size > 0 ? reducedCosts.map((cost) => -cost / size) : reducedCosts.with(0, 1);
    },
    curvature(amounts) {
      const size = Math.hypot(...amounts);
      return {
        gradient: amounts.map((amount) => amount / size),
        diagonal: amounts.map(() => 1 / size),
        rankOne: amounts.map((amount) => amount / size ** 1.5),
      };
    },
  }),
};
