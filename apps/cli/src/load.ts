import { dirname, resolve } from 'node:path';
import { compileModel } from '#formats/compile.js';
import { loadPlugins } from '#formats/plugins.js';
import { readSource } from '#formats/source.js';
import type { CompiledModel, ModelSource } from '#formats/types.js';
import { type PluginFlags, type RiskFlags, riskOf } from './flags.js';
import { note } from './text/terminal.js';

/** Reads and compiles a command's MODEL, and shows its warnings. */
export async function loadModel(
  path: string,
  flags: RiskFlags & PluginFlags,
): Promise<{ source: ModelSource; compiled: CompiledModel }> {
  const source = await readSource(path, riskOf(flags));
  return { source, compiled: await compileSource(source, flags) };
}

export async function compileSource(
  source: ModelSource,
  flags: PluginFlags,
): Promise<CompiledModel> {
  const compiled = await compileModel(source, { plugins: await loadPlugins(flags.plugin) });
  for (const warning of compiled.warnings) note(`warning: ${warning}`);
  return compiled;
}

/** The files that a model was read from, which no output may replace. */
export function inputsOf(path: string, source: ModelSource, flags: RiskFlags): string[] {
  const named = [...source.files.keys()].map((name) => resolve(dirname(path), name));
  return [path, ...named, ...(flags.sigma === undefined ? [] : [flags.sigma])];
}
