// Runs the chaos test at length: half of its faults with blocks in a folder, and half with them in Redis.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';

const options = new Command('npm run chaos --')
  .option('--faults <count>', 'how many kills, pauses and failovers', Number, 1000)
  .option('--seed <number>', 'which ones, and in what order', Number, 1)
  .option('--homes <places...>', 'where blocks are kept', ['a folder', 'Redis'])
  .parse()
  .opts();

const cwd = fileURLToPath(new URL('..', import.meta.url));
const GENLP_CHAOS = JSON.stringify({ ...options, verbose: true });
const words = ['node_modules/vitest/vitest.mjs', 'run', 'test/chaos'];
const env = { ...process.env, GENLP_CHAOS };
process.exit(spawnSync(process.execPath, words, { cwd, env, stdio: 'inherit' }).status ?? 1);
