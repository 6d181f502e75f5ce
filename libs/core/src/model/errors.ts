/** Input that the user must mend. The message names the place and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place: InputPlace = {},
  ) {
    super([describe(place), reason].filter(Boolean).join(': '));
  }
}

export interface InputPlace {
  readonly file?: string;
  /** Lines, or a table's rows, count from 1, as do columns. */
  readonly line?: number;
  readonly column?: number;
  /** Within a document, such as `variables.coal.cost`. */
  readonly path?: string;
}

function describe({ file, line, column, path }: InputPlace): string {
  const position = [line && `line ${line}`, column && `column ${column}`];
  return [file, ...position, path].filter(Boolean).join(', ');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
