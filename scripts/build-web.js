// Bundles the browser code into dist/web: the report's script and style, and the dashboard.
import { build } from 'esbuild';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const ENTRIES = [
  { in: 'libs/report/web/main.tsx', out: 'report' },
  { in: 'libs/report/web/styles/index.css', out: 'report' },
  { in: 'apps/dashboard/src/main.tsx', out: 'dashboard' },
  { in: 'apps/dashboard/src/styles.css', out: 'dashboard' },
];

/** The licences of the bundled packages ask that their notices travel with every copy. */
function noticesOf(inputs) {
  const folders = Object.keys(inputs).map((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path));
  return [...new Set(folders.filter(Boolean).map(([folder]) => folder))].map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    // A browser turns CR LF into LF, after which a report's hash of its script would not match.
    const licence = readFileSync(`${folder}/${file}`, 'utf8').replaceAll('\r', '');
    return `/*! ${folder.split('node_modules/').pop()}\n\n${licence.trim()}\n*/\n`;
  });
}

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
