import type { Remark } from '#batch/group.js';

const SHOWN_OF_A_KIND = 10;

/** Shows a batch's first few remarks of each kind, and each warning once. */
export class RemarkLog {
  private readonly shown = new Map<Remark['kind'], Set<string>>();

  constructor(private readonly print: (line: string) => void) {}

  add({ kind, scenario, text }: Remark): void {
    const seen = this.shown.get(kind) ?? new Set();
    this.shown.set(kind, seen);
    const key = kind === 'warning' ? text : `${scenario}\n${text}`;
    if (seen.size > SHOWN_OF_A_KIND || seen.has(key)) return;
    seen.add(key);
    const more = kind === 'warning' ? 'more follow' : 'more follow; the results name them all';
    this.print(`${kind}: ${seen.size > SHOWN_OF_A_KIND ? more : `${scenario}: ${text}`}`);
  }
}
