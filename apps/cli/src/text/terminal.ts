/** Shows control characters as escapes, so that a name in a model cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(
    /(?!\n)\p{Cc}/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** A line for the user on standard error, which never carries results. */
export function note(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}
