// Follows the manual as a reader would. test/cluster/commands.test.ts does so for the HTTP page.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, Workspace } from '../support/command.js';

const PAGES = [
  ...readdirSync(ROOT),
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
];
const LOCAL_COMMAND =
  /^(?:npx genlp|genlp|node bin\/genlp\.js)( (?:solve|batch|plan|frontier|verify) .*examples\/.*)/;

function blocksOf(page: string, language: string) {
  const fence = new RegExp(`^\`\`\`(?:${language})\\n([^]*?)^\`\`\``, 'gm');
  return [...page.matchAll(fence)].map((match) => match[1]);
}

/** A folder in which the examples lie, and the package is installed. */
function readersFolder() {
  const space = new Workspace();
  cpSync(join(ROOT, 'examples'), space.path('examples'), { recursive: true });
  mkdirSync(space.path('node_modules'));
  symlinkSync(ROOT, space.path('node_modules/genlp'));
  return space;
}

describe.each(PAGES.filter((name) => name.endsWith('.md')))('%s', (name) => {
  const page = readFileSync(join(ROOT, name), 'utf8');
  const commands = blocksOf(page, 'sh|bash')
    .flatMap((block) => block.replaceAll('\\\n', ' ').split('\n'))
    .flatMap((line) => LOCAL_COMMAND.exec(line)?.[1] ?? []);
  const scripts = blocksOf(page, 'js').filter((block) => /^import [^]* from 'genlp'/.test(block));

  if (commands.length > 0) {
    it('has commands that run', async () => {
      const space = readersFolder();
      for (const words of commands) {
        const { code, stderr } = await space.shell(`genlp${words}`);
        expect(code, `genlp${words}\n${stderr}`).toBe(
          Number(/# exits with (\d)/.exec(words)?.[1] ?? 0),
        );
      }
    });
  }

  if (scripts.length > 0) {
    it('has scripts that run', async () => {
      const space = readersFolder();
      for (const script of scripts) {
        space.write('example.mjs', script);
        const { code, stderr } = await space.shell('"$NODE" example.mjs');
        expect(code, `${script}\n${stderr}`).toBe(0);
      }
    });
  }

  it('links only to files that exist', () => {
    const links = [...page.matchAll(/\]\((?!\w+:)([^)#\s]+)/g)].map((match) => match[1]);
    expect(links.filter((link) => !existsSync(join(ROOT, dirname(name), link)))).toEqual([]);
  });
});
