import { InputError } from '#core/model/errors.js';
import type { TermPlugin } from '#core/model/terms/custom.js';
import { locateError } from './documents.js';
import { type Fields, readText } from './fields.js';
import { kindOf, readModelFields } from './model/kinds.js';
import { splitStages } from './stochastic/stages.js';
import type { CompiledModel, ModelSource } from './types.js';

/** Checks a source and builds its model. It never touches the disk. */
export async function compileModel(
  source: ModelSource,
  { plugins = [] }: { readonly plugins?: readonly TermPlugin[] } = {},
): Promise<CompiledModel> {
  try {
    const { $schema, uncertain, fix, ...document } = readModelFields(source.document);
    // It tells an editor where the JSON Schema is, and is never opened here.
    if ($schema !== undefined) readText($schema, '$schema');
    if (uncertain !== undefined && document.smps !== undefined) {
      throw new InputError('give uncertain or smps, not both', { path: 'uncertain' });
    }
    const { stages, rest } = splitStages(document);
    const kind = await kindOf(rest);
    const compiled = await kind.compile(rest, { files: source.files, plugins });
    Object.assign(compiled, { document, stages: () => stages });
    if (document.smps !== undefined) Object.assign(compiled, await smpsOf(rest, source, stages));
    if (uncertain !== undefined) {
      const { readUncertain } = await import('./stochastic/uncertain-section.js');
      const uncertainty = readUncertain(uncertain, compiled);
      Object.assign(compiled, { uncertainty: () => uncertainty });
    }
    if (fix === undefined) return compiled;
    return (await import('./stochastic/fix.js')).withFixed(compiled, fix);
  } catch (error) {
    throw locateError(error, source.document, source.label);
  }
}

/** A stage that the document gives stands over the time file's. */
async function smpsOf(
  document: Fields,
  { files }: ModelSource,
  written: ReadonlyMap<string, number>,
): Promise<Pick<CompiledModel, 'stages' | 'uncertainty'>> {
  const { stages, uncertainty } = await (await import('./smps/read.js')).readSmps(document, files);
  return { stages: () => new Map([...stages(), ...written]), uncertainty };
}
