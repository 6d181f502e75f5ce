// Unpacks a Debian package, with whatever it needs that is not installed, without being root.
// `node scripts/debian.js PACKAGE` prints the folder that stands in for `/`.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const TOOLS = fileURLToPath(new URL('../.genlp/tools', import.meta.url));

function download(name, folder) {
  for (const part of ['lists', 'archives'])
    mkdirSync(join(folder, part, 'partial'), { recursive: true });
  const own = [`Dir::State::Lists=${folder}/lists`, `Dir::Cache=${folder}`, 'Debug::NoLocking=1'];
  const apt = (...words) =>
    execFileSync('apt-get', ['-qq', ...own.flatMap((option) => ['-o', option]), ...words], {
      stdio: ['ignore', 2, 2],
      timeout: 240_000,
    });
  apt('update');
  apt('install', '--download-only', '--reinstall', '--no-install-recommends', '--yes', name);
  const archives = readdirSync(join(folder, 'archives')).filter((file) => file.endsWith('.deb'));
  return archives.map((file) => join(folder, 'archives', file));
}

function unpack(name, root) {
  mkdirSync(TOOLS, { recursive: true });
  const draft = mkdtempSync(join(TOOLS, 'draft-'));
  try {
    for (const archive of download(name, draft))
      execFileSync('dpkg', ['-x', archive, `${draft}/root`]);
    renameSync(`${draft}/root`, root);
  } catch (error) {
    // Another process may have done the same meanwhile.
    if (!existsSync(root)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

const [name] = process.argv.slice(2);
const root = join(TOOLS, name);
if (!existsSync(root)) unpack(name, root);
console.log(root);
