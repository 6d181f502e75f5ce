// Puts a bundle in the place of each entry in dist that a local command starts. See threads/bundle.ts.
import { build } from 'esbuild';
import { renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { noticesOf } from './notices.js';

const LOADER = 'dist/libs/batch/src/threads/bundle.js';
const COMMAND = 'dist/apps/cli/src/main';
const THREADS = ['dist/libs/batch/src/thread', 'dist/libs/batch/src/plan/thread'];
/** The other commands load Nest or talk to a server, and run as modules. */
const LOCAL_COMMANDS = ['solve', 'batch', 'plan', 'frontier', 'verify'];
/** The packages that most runs need. The rest are loaded when they are used. */
const BUNDLED = ['commander', 'js-yaml'];

const externals = {
  name: 'externals',
  setup({ onResolve }) {
    onResolve({ filter: /^[^.#]/ }, ({ path }) =>
      BUNDLED.includes(path) ? undefined : { external: true },
    );
    onResolve({ filter: /^\.\/commands\// }, ({ path }) =>
      LOCAL_COMMANDS.includes(basename(path, '.js')) ? undefined : { external: true },
    );
  },
};

async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`./${entry}.js`],
    bundle: true,
    write: false,
    metafile: true,
    platform: 'node',
    format: 'cjs',
    minifyWhitespace: true,
    legalComments: 'none',
    define: { 'import.meta.url': 'bundleUrl' },
    plugins: [externals],
  });
  const code = outputFiles[0].text.replaceAll(/(?<![\w."'`])import\(/g, 'importModule(');
  const notices = noticesOf(metafile.inputs).join('');
  const source = `(function (require, bundleUrl, importModule) {${code}})\n${notices}`;
  writeFileSync(`${entry}.bundle.js`, source);
  writeFileSync(`${entry}.bundle.js.cache`, bytecodeOf(source, `${entry}.bundle.js`));
}

/** Of every function, where V8 would wait for each one's first call. */
function bytecodeOf(source, filename) {
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  // A cache serves only under the flags that it was made with.
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

function writeLauncher(entry, around = (run) => run) {
  const loader = `./${posix.relative(dirname(entry), LOADER)}`;
  const run = `runBundle(new URL('${basename(entry)}.bundle.js', import.meta.url));`;
  writeFileSync(`${entry}.js`, `import { runBundle } from '${loader}';\n${around(run)}\n`);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

for (const entry of [COMMAND, ...THREADS]) await bundle(entry);
for (const entry of THREADS) writeLauncher(entry);
renameSync(`${COMMAND}.js`, `${COMMAND}.modules.js`);
writeLauncher(
  COMMAND,
  (run) =>
    `if (${JSON.stringify(LOCAL_COMMANDS)}.includes(process.argv[2])) ${run}\n` +
    `else await import('./main.modules.js');`,
);
