import { readdirSync, readFileSync } from 'node:fs';

/** The licences of the bundled packages ask that their notices travel with every copy. */
export function noticesOf(inputs) {
  const folders = Object.keys(inputs).map((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path));
  return [...new Set(folders.filter(Boolean).map(([folder]) => folder))].map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    // A browser turns CR LF into LF, after which a report's hash of its script would not match.
    const licence = readFileSync(`${folder}/${file}`, 'utf8').replaceAll('\r', '');
    return `/*! ${folder.split('node_modules/').pop()}\n\n${licence.trim()}\n*/\n`;
  });
}
