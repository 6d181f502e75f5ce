import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'vitest';
import { BIN, ROOT, Workspace } from '../support/command.js';
import { redisEnvironment } from '../support/redis.js';
import { follow } from '../support/tutorial.js';

function followHere(name: string, environment?: NodeJS.ProcessEnv) {
  const bin = new Workspace();
  symlinkSync(BIN, bin.path('genlp'));
  return follow(join(ROOT, `docs/tutorials/${name}.md`), bin.folder, environment);
}

it.each(['planner', 'analyst'])("the %s's tutorial prints what it shows", (name) =>
  followHere(name),
);

it("the operator's tutorial prints what it shows", async ({ skip }) => {
  const redis = redisEnvironment();
  const lacks = ['curl', 'pgrep'].some((name) => spawnSync(name, ['--help']).error);
  skip(!redis || lacks, 'it needs curl, pgrep, and a redis-server that `genlp up` can start');
  // A shorter lease, so as not to wait six seconds for each crash to be noticed.
  await followHere('operator', { ...redis, GENLP_LEASE: '2' });
});
