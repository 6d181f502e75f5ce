import { zipSync } from 'fflate';
import type { Model } from '#core/model/model.js';
import { compileModel } from '#formats/compile.js';
import { type RiskOptions, sourceFromUpload } from '#formats/source.js';

export type Content = string | Uint8Array;

export const bytesOf = (content: Content) =>
  typeof content === 'string' ? Buffer.from(content) : content;

export function sourceOfFile(
  name: string,
  content: Content,
  files: Record<string, Content> = {},
  risk?: RiskOptions,
) {
  const uploaded = Object.entries(files).map(([key, file]) => [key, bytesOf(file)] as const);
  return sourceFromUpload(name, bytesOf(content), new Map(uploaded), risk);
}

export async function compileFile(...file: Parameters<typeof sourceOfFile>) {
  return compileModel(await sourceOfFile(...file));
}

export const compileJson = (document: object, files?: Record<string, Content>) =>
  compileFile('model.json', JSON.stringify(document), files);

/** A model's linear part by name: [cost, min, max] and [min, max, coefficients]. */
export function linearOf(model: Model) {
  const { start, index, value } = model.matrix;
  const rows = model.constraints.map(() => [] as [string, number][]);
  model.variables.forEach((name, j) => {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (value[p] !== 0) rows[index[p]].push([name, value[p]]);
    }
  });
  return {
    sense: model.sense,
    constant: model.constant,
    variables: Object.fromEntries(
      model.variables.map((name, j) => [name, [model.cost[j], model.lower[j], model.upper[j]]]),
    ),
    constraints: Object.fromEntries(
      model.constraints.map((name, i) => [
        name,
        [model.rowLower[i], model.rowUpper[i], Object.fromEntries(rows[i])],
      ]),
    ),
  };
}

/** Each term's value at the point, which is by name. */
export function termValues(model: Model, point: Record<string, number>) {
  return model.terms.map((term) =>
    term.value(Float64Array.from(term.variables, (j) => point[model.variables[j]] ?? 0)),
  );
}

/** A workbook whose table follows a hidden sheet and a cover. Style 1 shows a date, and text is shared. */
export function workbook(rows: (string | number | { serial: number } | null)[][]) {
  const strings: string[] = [];
  const cell = (value: (typeof rows)[0][0], reference: string) => {
    if (value === null) return '';
    if (typeof value === 'number') return `<c r="${reference}"><v>${value}</v></c>`;
    if (typeof value === 'object') return `<c r="${reference}" s="1"><v>${value.serial}</v></c>`;
    return `<c r="${reference}" t="s"><v>${strings.push(value) - 1}</v></c>`;
  };
  const sheet = rows.map((row, i) => {
    const cells = row.map((value, j) => cell(value, `${'ABCDEFGH'[j]}${i + 1}`));
    return `<row r="${i + 1}">${cells.join('')}</row>`;
  });
  const shared = strings.map((text) => `<si><t>${text.replaceAll('&', '&amp;')}</t></si>`);
  const parts = {
    'xl/workbook.xml': `<workbook><sheets><sheet state="hidden" r:id="a"/><sheet r:id="c"/><sheet r:id="b"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="c" Target="/xl/cover.xml"/><Relationship Id="b" Target="worksheets/two.xml"/></Relationships>`,
    'xl/cover.xml': '<worksheet><row><c t="inlineStr"><is><t>Cover</t></is></c></row></worksheet>',
    'xl/styles.xml': `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst>${shared.join('')}</sst>`,
    'xl/worksheets/two.xml': `<worksheet><sheetData>${sheet.join('')}</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([k, xml]) => [k, bytesOf(xml)])));
}
