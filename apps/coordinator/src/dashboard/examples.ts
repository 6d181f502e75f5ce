import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { readSource } from '#formats/source.js';
import { packagePath } from '#report/assets.js';
import type { Example, Upload } from '#report/wire.js';

/** The package's examples, but for those that need a plugin: code never arrives in a request. */
export async function readExamples(): Promise<Example[]> {
  const entries = await readdir(packagePath('examples'), { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  const examples = await Promise.all(names.sort().map(readExample));
  return examples.filter((example) => example !== undefined);
}

async function readExample(name: string): Promise<Example | undefined> {
  const folder = packagePath('examples', name);
  const listed = await readdir(folder);
  const [model, table] = ['model.', 'scenarios.'].map((start) =>
    listed.find((file) => file.startsWith(start)),
  );
  if (!model || listed.some((file) => /\.m?js$/.test(file))) return undefined;
  const bytes = await readFile(join(folder, model));
  const { files } = await readSource(join(folder, model));
  return {
    name: name.replaceAll('-', ' '),
    model: uploadOf(model, bytes),
    files: [...files].map(([file, content]) => uploadOf(basename(file), content)),
    scenarios: table ? uploadOf(table, await readFile(join(folder, table))) : undefined,
    // Without a table, it is run with the sweep that its comments suggest.
    sweeps: table ? [] : (/(?<=--sweep )\S+/.exec(bytes.toString()) ?? []),
  };
}

function uploadOf(name: string, bytes: Uint8Array): Upload {
  return { name, content: Buffer.from(bytes).toString('base64') };
}
