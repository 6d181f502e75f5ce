// A term that is a plain Euclidean norm, but that misbehaves on request.
//   gate:  while this file exists, a solve stands still, and writes its process id to GATE.reached
//   meter: a file with a number. A worker's thread stands still, as at a gate, once a plan has
//          brought it back to this scenario more often than that
//   slow:  while this file exists, each pricing job takes 100 ms, any other pricing 15 ms, and
//          each value in a plan 5 ms
//   delay: each pricing takes so many milliseconds
//   hang:  it never returns, in a thread of this kind: 'slices', 'pricing' or 'groups'
//   flat:  it has no curvature, so that only cycles can solve it
//   crash: 'thread' or 'process' ends that in mid-solve; 'pricing' or 'groups' ends a worker's
//          thread of that kind
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const inPricingThread = /pricing.thread\.js$/.test(process.argv[1]);
const inGroupsThread = /groups.thread\.js$/.test(process.argv[1]);
const visits = new Map();
let wasMetered = false;

const pause = (milliseconds) =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

function hangIf(kind) {
  while (kind && new RegExp(`${kind}.thread\\.js$`).test(process.argv[1])) pause(1000);
}

function misbehave({ gate, crash, hang }) {
  hangIf(hang);
  if (crash === 'thread') process.exit(7);
  if (crash === 'process') process.kill(process.pid, 'SIGKILL');
  if (crash === 'groups' && inGroupsThread) process.exit(9);
  if (!gate || !existsSync(gate)) return;
  writeFileSync(`${gate}.reached`, String(process.pid));
  while (existsSync(gate)) pause(20);
}

function count({ meter }) {
  if (meter && !wasMetered) visits.set(meter, (visits.get(meter) ?? 0) + 1);
  wasMetered = Boolean(meter);
  const isHeld = () => meter && visits.get(meter) > Number(readFileSync(meter, 'utf8'));
  if (isHeld()) writeFileSync(`${meter}.reached`, String(process.pid));
  while (isHeld()) pause(20);
}

function curvature(amounts) {
  const size = Math.hypot(...amounts);
  return {
    gradient: amounts.map((amount) => amount / size),
    diagonal: amounts.map(() => 1 / size),
    rankOne: amounts.map((amount) => amount / size ** 1.5),
  };
}

export default {
  kind: 'unruly',
  create: (fields) => ({
    variables: fields.variables,
    value(amounts) {
      misbehave(fields);
      if (inGroupsThread) count(fields);
      if (inGroupsThread && fields.slow && existsSync(fields.slow)) pause(5);
      return Math.hypot(...amounts);
    },
    price(reducedCosts) {
      if (fields.crash === 'pricing' && inPricingThread) process.exit(8);
      hangIf(fields.hang);
      if (fields.slow && existsSync(fields.slow)) pause(inPricingThread ? 100 : 15);
      if (fields.delay) pause(fields.delay);
      const size = Math.hypot(...reducedCosts);
      return size > 0 ? reducedCosts.map((cost) => -cost / size) : reducedCosts.with(0, 1);
    },
    ...(!fields.flat && { curvature }),
  }),
};
