import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The README and the manual of a checkout, or of an installed package. */
export function pagesIn(root: string): string[] {
  const manual = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' });
  return [...readdirSync(root), ...manual.map((name) => `docs/${name}`)].filter((name) =>
    name.endsWith('.md'),
  );
}

/** As GitHub makes them from headings. */
function anchorsOf(path: string): string[] {
  const headings = readFileSync(path, 'utf8').match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

export function brokenLinks(root: string, page: string): string[] {
  const links = readFileSync(join(root, page), 'utf8').match(/(?<=\]\()(?!\w+:)[^)\s]+/g) ?? [];
  return links.filter((link) => {
    const [file, anchor] = link.split('#');
    const path = file ? join(root, dirname(page), file) : join(root, page);
    return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
  });
}
