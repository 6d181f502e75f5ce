// Builds everything into dist. Also npm's `prepare`, so that installing from git works.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const node = (...words) => execFileSync(process.execPath, words, { stdio: ['ignore', 2, 2] });

node('scripts/build-kernels.js');
node('node_modules/@nestjs/cli/bin/nest.js', 'build');
node('scripts/build-schema.js');
node('scripts/build-bundles.js');
node('scripts/build-web.js');
writeFileSync('dist/.built', '');
