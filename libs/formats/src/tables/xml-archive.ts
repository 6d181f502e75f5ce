import { createRequire } from 'node:module';
import { unzipSync } from 'fflate';
import { InputError, messageOf } from '#core/model/errors.js';
import type { NamedBytes } from '../files.js';
import { checkLimit } from '../limits.js';
import { decodeText } from '../text.js';

/** Tags and attributes go by their names without a namespace prefix. */
export type Attributes = Partial<Record<string, string>>;

/** `tags` are the elements that are open, outermost first. */
export interface XmlVisitor {
  open?(tag: string, attributes: () => Attributes, tags: readonly string[]): void;
  text?(text: string, tags: readonly string[]): void;
  close?(tag: string): void;
}

type Decode = (text: string) => string;

/** What we use of saxen, which comes without types. */
interface SaxParser {
  on(
    event: 'openTag',
    on: (name: string, get: () => Record<string, string>, d: Decode) => void,
  ): void;
  on(event: 'text', on: (text: string, decode: Decode) => void): void;
  on(event: 'closeTag', on: () => void): void;
  parse(xml: string): void;
}

const { Parser } = createRequire(import.meta.url)('saxen') as { Parser: new () => SaxParser };

/** A zip file of XML parts, each unzipped when it is asked for. A missing part is an empty one. */
export class XmlArchive {
  readonly name: string;
  private unzippedBytes = 0;

  constructor(private readonly file: NamedBytes) {
    this.name = file.name;
  }

  visit(part: string, visitor: XmlVisitor): void {
    const tags: string[] = [];
    const parser = new Parser();
    parser.on('openTag', (name, raw, decode) => {
      const attributes = (): Attributes =>
        Object.fromEntries(Object.entries(raw()).map(([key, text]) => [local(key), decode(text)]));
      visitor.open?.(local(name), attributes, tags);
      checkLimit('nesting', tags.push(local(name)), { file: this.name });
    });
    parser.on('text', (text, decode) => visitor.text?.(decode(text), tags));
    parser.on('closeTag', () => {
      const tag = tags.pop() ?? '';
      visitor.close?.(tag);
    });
    try {
      const xml = this.unzip(part);
      if (xml) parser.parse(decodeText(xml, this.name));
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`a damaged workbook: ${messageOf(error)}`, { file: this.name });
    }
  }

  elements(part: string, wanted: string): Attributes[] {
    const found: Attributes[] = [];
    this.visit(part, {
      open(tag, attributes) {
        if (tag === wanted) found.push(attributes());
      },
    });
    return found;
  }

  /** fflate writes no more than the size that the archive states, so that is the one to check. */
  private unzip(part: string): Uint8Array | undefined {
    let found = false;
    const parts = unzipSync(this.file.bytes, {
      filter: ({ name, originalSize }) => {
        if (found || name.toLowerCase() !== part.toLowerCase()) return false;
        checkLimit('fileBytes', (this.unzippedBytes += originalSize), { file: this.name });
        return (found = true);
      },
    });
    return Object.values(parts).at(0);
  }
}

function local(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
