// What a block of results holds: a line of JSON for each, and a last line that says whose they are.
import type { Progress } from '#core/model/context.js';

const NEWLINE = 10;
const FIRST_BYTES = 1 << 16;

interface Trailer {
  readonly indexes: number[];
  /** By index, for the few results that keep one. */
  readonly histories: Partial<Record<number, readonly Progress[]>>;
}

/** Gathers lines in one buffer. As text they would be joined and copied several times over. */
export class ResultLines {
  bytes = 0;
  private readonly trailer: Trailer = { indexes: [], histories: {} };

  constructor(public room: Buffer = Buffer.allocUnsafe(FIRST_BYTES)) {}

  get indexes(): readonly number[] {
    return this.trailer.indexes;
  }

  add(index: number, line: string, history: readonly Progress[] = []): void {
    this.trailer.indexes.push(index);
    if (history.length > 0) this.trailer.histories[index] = history;
    this.write(line);
  }

  close(): Buffer {
    this.write(JSON.stringify(this.trailer));
    return this.room.subarray(0, this.bytes);
  }

  private write(line: string): void {
    const most = this.bytes + 3 * line.length + 1;
    if (most > this.room.length) {
      const larger = Buffer.allocUnsafe(2 * most);
      this.room.copy(larger, 0, 0, this.bytes);
      this.room = larger;
    }
    this.bytes += this.room.write(line, this.bytes);
    this.room[this.bytes++] = NEWLINE;
  }
}

export class ResultBlock {
  private readonly places = new Map<number, number>();
  private readonly starts = [0];
  private readonly histories: Trailer['histories'];

  constructor(private readonly content: Buffer) {
    const last = content.lastIndexOf(NEWLINE, content.length - 2) + 1;
    const { indexes, histories } = JSON.parse(content.toString('utf8', last)) as Trailer;
    this.histories = histories;
    indexes.forEach((index, place) => {
      this.places.set(index, place);
      this.starts.push(content.indexOf(NEWLINE, this.starts[place]) + 1);
    });
  }

  /** With its line break. It is a view of the whole block, and keeps that in memory. */
  line(index: number): Buffer | undefined {
    const place = this.places.get(index);
    if (place === undefined) return undefined;
    return this.content.subarray(this.starts[place], this.starts[place + 1]);
  }

  history(index: number): readonly Progress[] {
    return this.histories[index] ?? [];
  }
}
