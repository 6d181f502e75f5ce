// A million scenarios from the command line, with the services' memory.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startTable, threeDigits, whole } from '../solvers/figures.js';
import { powerBatch } from './batches.js';
import { BIN, inScratch, withCluster } from './rig.js';

const MODEL = fileURLToPath(new URL('../../examples/power-plan/model.yaml', import.meta.url));

async function timed(rig, ...words) {
  const started = performance.now();
  const child = spawn(process.execPath, [BIN, ...words, '--server', rig.url]);
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  if ((await once(child, 'close'))[0] !== 0) throw new Error(`genlp ${words[0]} failed`);
  return { output: output.trim(), seconds: (performance.now() - started) / 1000 };
}

export async function million(scaled) {
  const note =
    'A sweep of the power plan on two workers. Accepting and downloading are whole commands.';
  const print = startTable('A million scenarios', note, [
    ...['Blocks in', 'Accepted in, s', 'Solved a second', 'Downloaded a second', 'Download, MB'],
    ...['Redis, MB', 'Coordinator, MB', 'Worker, MB'],
  ]);
  const sweeps = powerBatch(scaled(10_000)).sweeps.flatMap((sweep) => ['--sweep', sweep]);
  for (const storage of [false, true]) {
    const measure = async (rig, folder) => {
      const out = join(folder, 'all.jsonl');
      const accepted = await timed(rig, 'submit', MODEL, ...sweeps);
      const { id, total, seconds } = await rig.ended(accepted.output);
      const fetched = await timed(rig, 'results', id, '--out', out);
      const { bytes } = await rig.usage();
      const { coordinators, workers } = await rig.get('overview');
      const sizes = [
        statSync(out).size,
        bytes,
        coordinators[0].memoryBytes,
        workers[0].memoryBytes,
      ];
      print([
        ...[storage ? 'A folder' : 'Redis', threeDigits(accepted.seconds)],
        ...[total / seconds, total / fetched.seconds, ...sizes.map((size) => size / 1e6)].map(
          whole,
        ),
      ]);
    };
    await inScratch((folder) => withCluster(2, (rig) => measure(rig, folder), { storage }));
  }
}
