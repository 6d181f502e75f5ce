export type DataSection = 'ROWS' | 'COLUMNS' | 'RHS' | 'RANGES' | 'BOUNDS';

/** What each data section's lines hold, for errors. */
export const LINE_FORMS: Record<DataSection, string> = {
  ROWS: 'a type and a name',
  COLUMNS: 'a column, then one or two pairs of a row and a number',
  RHS: 'a set, then one or two pairs of a row and a number',
  RANGES: 'a set, then one or two pairs of a row and a number',
  BOUNDS: 'a type, a set, a column and a number',
};

export const UNSUPPORTED = new Map([
  ...each('QUADOBJ QMATRIX QSECTION', 'a quadratic objective is'),
  ...each('QCMATRIX CSECTION', 'quadratic constraints are'),
  ...each('SOS SETS INDICATORS GENCONS PWLOBJ', 'this needs integer variables, which are'),
]);

const SECTIONS = new Set([
  ...['NAME', 'OBJSENSE', 'OBJNAME', 'ENDATA'],
  ...Object.keys(LINE_FORMS),
  ...UNSUPPORTED.keys(),
]);

export interface Heading {
  readonly section: string;
  /** What follows on the line, such as the model's name or MAX. */
  readonly rest: string;
}

/** Free files may indent a heading or start data at the margin, so it is known by its words. */
export function headingOf(line: string): Heading | undefined {
  const match = /^\s*([a-z]{3,10})(?:\s|$)/i.exec(line);
  const section = match?.[1].toUpperCase().replace(/^OBJSENS$/, 'OBJSENSE') ?? '';
  if (!match || !SECTIONS.has(section)) return undefined;
  const rest = line.slice(match[0].length).trim();
  if (section === 'NAME') return { section, rest };
  const [bare] = rest.split(/(?:^|\s)\$\s/);
  const mayHaveWord = section.startsWith('OBJ') || !/^\s/.test(line);
  return bare === '' || (mayHaveWord && !/\s/.test(bare.trim()))
    ? { section, rest: bare }
    : undefined;
}

function each(sections: string, feature: string): [string, string][] {
  return sections.split(' ').map((section) => [section, feature]);
}
