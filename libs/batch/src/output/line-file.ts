import { closeSync, fstatSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';

/** A file that only ever ends with a whole line, even when the disk fills up in the middle of one. */
export class LineFile {
  private readonly descriptor: number;
  private readonly regular: boolean;

  /** Keeps the first `size` bytes of the file, and goes on from there. */
  constructor(
    path: string,
    private size = 0,
  ) {
    this.descriptor = openSync(path, 'a');
    this.regular = fstatSync(this.descriptor).isFile();
    this.cutTail();
  }

  append(lines: string): void {
    const bytes = Buffer.from(lines);
    try {
      writeFileSync(this.descriptor, bytes);
    } catch (error) {
      this.cutTail();
      throw error;
    }
    this.size += bytes.length;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private cutTail(): void {
    if (this.regular) ftruncateSync(this.descriptor, this.size);
  }
}
