// Reads the data lines of a plain MPS file, a piece of text at a time. An instance reads one file.
import { take } from '../../../core/assembly/simplex/arena';
import { byteAt, Line, NEWLINE, SPACE } from './line';
import { Section, Sections } from './sections';

const line = new Line();
let sections = changetype<Sections>(0);

/** Room for a piece of text. `Line` reads a little past its end. */
export function room(length: i32): usize {
  return take(length + 8);
}

/** Given the file's length, and the most that it may hold. The result is the address of `Sections`. */
export function create(length: i32, rows: i32, columns: i32, entries: i32): usize {
  sections = new Sections(line, length, rows, columns, entries);
  return changetype<usize>(sections);
}

export function enter(section: Section): void {
  sections.section = section;
  sections.set = -1;
}

/** Reads whole lines. Gives the address of the first that is no data, or 0 at one that is not plain. */
export function read(at: usize, end: usize): usize {
  while (at < end && byteAt(at) <= SPACE) {
    if (sections.section == Section.Sense && byteAt(at) != NEWLINE) break;
    at = line.split(at);
    if (at == 0 || (line.words > 0 && !sections.read())) return 0;
  }
  return at;
}

export function hasPlainBounds(): bool {
  return sections.hasPlainBounds();
}
