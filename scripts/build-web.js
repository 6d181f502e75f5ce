// Bundles the browser code into dist/web: the report's script and style, and the dashboard.
import { build } from 'esbuild';
import { copyFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { noticesOf } from './notices.js';

const ENTRIES = [
  { in: 'libs/report/web/main.tsx', out: 'report' },
  { in: 'libs/report/web/styles/index.css', out: 'report' },
  { in: 'apps/dashboard/src/main.tsx', out: 'dashboard' },
  { in: 'apps/dashboard/src/styles.css', out: 'dashboard' },
];

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const { metafile } = await build({
  entryPoints: ENTRIES,
  outdir: 'dist/web',
  tsconfig: 'libs/report/web/tsconfig.json',
  bundle: true,
  minify: true,
  metafile: true,
  legalComments: 'none',
  target: ['chrome123', 'firefox120', 'safari17.5'],
  loader: { '.woff2': 'dataurl' },
});

for (const [path, { inputs }] of Object.entries(metafile.outputs)) {
  writeFileSync(path, noticesOf(inputs).join(''), { flag: 'a' });
}
copyFileSync('apps/dashboard/index.html', 'dist/web/index.html');
