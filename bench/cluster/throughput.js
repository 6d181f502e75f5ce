// A cluster's pace beside that of `genlp batch`.
import { spawn } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, startTable, whole } from '../solvers/figures.js';
import { transportBatches, WARM_UP, warmUpOf } from './batches.js';
import { BIN, inScratch, withCluster } from './rig.js';

/** Scenarios a second of `genlp batch` past its warm-up, by the growth of its output. */
function localRate({ model, scenarios, options }, workers) {
  return inScratch(async (cwd) => {
    writeFileSync(join(cwd, 'model.json'), JSON.stringify(model));
    writeFileSync(join(cwd, 'all.jsonl'), scenarios.map((one) => JSON.stringify(one)).join('\n'));
    const words = `batch model.json --scenarios all.jsonl --out out.jsonl --workers ${workers}`;
    const flags = [...words.split(' '), ...Object.keys(options).map((name) => `--${name}`)];
    const child = spawn(process.execPath, [BIN, ...flags], { cwd, stdio: 'ignore' });
    const samples = [];
    while (child.exitCode === null && child.signalCode === null) {
      await sleep(50);
      const bytes = statSync(join(cwd, 'out.jsonl'), { throwIfNoEntry: false })?.size ?? 0;
      samples.push({ bytes, seconds: performance.now() / 1000 });
    }
    if (child.exitCode !== 0) throw new Error('genlp batch failed');
    const { bytes } = samples.at(-1);
    const [from, to] = [WARM_UP, 1].map((share) => samples.find((s) => s.bytes >= share * bytes));
    return (scenarios.length * (1 - from.bytes / bytes)) / (to.seconds - from.seconds);
  });
}

function clusterRate(batch, workers) {
  return withCluster(workers, async (rig) => {
    await rig.solve(warmUpOf(batch));
    const { total, seconds } = await rig.solve(batch);
    return total / seconds;
  });
}

/** Local and on a cluster, with one worker and then two. They take turns, as a machine's pace drifts. */
async function medianRates(batch, count) {
  const rounds = [];
  while (rounds.length < count) {
    const [local, one] = [await localRate(batch, 1), await clusterRate(batch, 1)];
    rounds.push([local, one, await localRate(batch, 2), await clusterRate(batch, 2)]);
  }
  return rounds[0].map((_, k) => median(rounds.map((rates) => rates[k])));
}

export async function throughput(scaled, count) {
  const print = startTable(
    'Throughput',
    `Scenarios a second after a warm-up: the median of ${count}.`,
    [
      ...['Batch', 'One local thread', 'One worker', 'Share'],
      ...['Two local threads', 'Two workers', 'Share'],
    ],
  );
  const beside = (local, remote) => [
    whole(local),
    whole(remote),
    `${Math.round((100 * remote) / local)}%`,
  ];
  for (const batch of transportBatches(scaled)) {
    const [local, one, localTwo, two] = await medianRates(batch, count);
    print([batch.name, ...beside(local, one), ...beside(localTwo, two)]);
  }
}
