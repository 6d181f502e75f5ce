// Makes a checkout ready to run: it installs and builds, but only what is missing or out of date.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = ['apps', 'libs', 'scripts'];
const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

function run(step, command, words) {
  console.error(`${step}…`);
  // On Windows npm is a script, which only a shell runs.
  const shell = process.platform === 'win32' && command === 'npm';
  const { status, error } = spawnSync(command, words, { stdio: ['ignore', 2, 2], shell });
  if (status === 0) return;
  console.error(`${step} failed${error ? `: ${error.message}` : '.'}`);
  process.exit(1);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`genlp needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

// npm writes its own copy of the lock file last. Installing also builds, as the `prepare` script.
const installedAt = changedAt('node_modules/.package-lock.json');
if (installedAt < changedAt('package-lock.json') || !existsSync('node_modules/typescript')) {
  run('Installing and building', 'npm', [
    'ci',
    '--include=dev',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ]);
}

const builtAt = changedAt('dist/.built');
if ([...SETTINGS, ...SOURCES.flatMap(filesIn)].some((path) => changedAt(path) > builtAt)) {
  run('Building', process.execPath, ['scripts/build.js']);
}
