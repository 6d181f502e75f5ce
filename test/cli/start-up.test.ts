import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/command.js';

// V8 turns a cache down in silence, and commands would only be slower.
const CHECK = `const script = process.argv[1];
  const cachedData = fs.readFileSync(script + '.cache');
  new vm.Script(fs.readFileSync(script, 'utf8'), { cachedData }).cachedDataRejected`;

it.each(['apps/cli/src/main', 'libs/batch/src/thread'])('V8 takes the bytecode of %s', (entry) => {
  const script = join(ROOT, 'dist', `${entry}.bundle.js`);
  expect(execFileSync(process.execPath, ['--print', CHECK, script], { encoding: 'utf8' })).toMatch(
    'false',
  );
});
