// Follows the manual as a reader would. test/cluster/commands.test.ts does so for the HTTP page.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { solve } from '#api/index.js';
import { ROOT, Workspace } from '../support/command.js';
import { brokenLinks, pagesIn } from '../support/manual.js';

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

describe.each(pagesIn(ROOT))('%s', (name) => {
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

  it('links only to files and headings that exist', () => {
    expect(brokenLinks(ROOT, name)).toEqual([]);
  });
});

it("gives for the CVXPY page's model the figures that CVXPY gave", async () => {
  const [model] = blocksOf(readFileSync(join(ROOT, 'docs/guides/cvxpy.md'), 'utf8'), 'yaml');
  const result = await solve(new Workspace({ 'model.yaml': model }).path('model.yaml'));
  expect(result).toMatchObject({
    objective: expect.closeTo(4343.703, 2),
    variables: { coal: expect.closeTo(64.781, 2) },
    prices: { demand: expect.closeTo(88.2, 1), emissions: expect.closeTo(-55.9, 1) },
  });
});
