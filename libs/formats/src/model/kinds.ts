import { InputError } from '#core/model/errors.js';
import type { TermPlugin } from '#core/terms/custom.js';
import { type Fields, isFields } from '../fields.js';
import type { CompiledModel } from '../types.js';

export const MODEL_FORMAT = 'genlp/1';

export interface CompileContext {
  /** By the names that the document uses; see `namedFile`. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Kinds of term beyond the built-in ones. */
  readonly plugins: readonly TermPlugin[];
}

/** A way to write a model. Its errors need only a `path`: the file and line are added for it. */
export interface DocumentKind {
  /** The files that the document names. It has not been checked yet. */
  files(document: Fields): readonly string[] | Promise<readonly string[]>;
  compile(document: Fields, context: CompileContext): Promise<CompiledModel>;
}

/** The shorter documents, each known by any of its top-level keys and loaded when it is met. */
const SHORT_KINDS: readonly { keys: readonly string[]; load: () => Promise<DocumentKind> }[] = [
  { keys: ['c', 'A', 'b', 'k'], load: async () => (await import('./paper.js')).paperKind },
  {
    keys: ['equilibrium'],
    load: async () => (await import('../equilibrium/document.js')).equilibriumKind,
  },
  {
    keys: ['portfolio'],
    load: async () => (await import('../portfolio/document.js')).portfolioKind,
  },
];

export function readModelFields(document: unknown): Fields {
  if (!isFields(document)) {
    throw new InputError('a model is a map with fields such as variables and constraints');
  }
  const { format = MODEL_FORMAT } = document;
  if (format === MODEL_FORMAT) return document;
  const reason = `unknown format ${JSON.stringify(format)}; this version reads ${MODEL_FORMAT}`;
  throw new InputError(reason, { path: 'format' });
}

export async function kindOf(document: Fields): Promise<DocumentKind> {
  const short = SHORT_KINDS.find(({ keys }) => keys.some((key) => key in document));
  return short ? short.load() : (await import('./general.js')).generalKind;
}
