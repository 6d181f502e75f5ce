import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compileFile, type Content, linearOf } from './inputs.js';
import { BLEND, FIXED_MPS, FREE_MPS, LP } from './linear-samples.js';

const read = async (name: string, content: Content) =>
  linearOf((await compileFile(name, content)).model);

describe('MPS and LP files', () => {
  it.each<[string, Content]>([
    ['fixed.mps', FIXED_MPS],
    ['free.MPS', FREE_MPS],
    ['pulp.mps', `*SENSE:Maximize\n${FREE_MPS.replace('OBJSENSE MAXIMIZE\n', '')}`],
    ['cards.mps', FIXED_MPS.replace(/^( .{9,}|ROWS)$/gm, (line) => `${line.padEnd(72)}00000010`)],
    ['blend.mps.gz', gzipSync(FIXED_MPS.replaceAll('\n', '\r\n'))],
    ['BLEND', FIXED_MPS],
    ['blend.lp', LP],
    ['blend.txt', Buffer.from(`\ufeff${LP}`, 'utf16le')],
  ])('give the same model from %s', async (name, content) => {
    expect(await read(name, content)).toEqual(BLEND);
  });

  it('may have spaces in names, in the fixed layout', async () => {
    const model = await read(
      'a.mps',
      FIXED_MPS.replaceAll('scrap', 'sc  1').replaceAll('mass', 'm 10'),
    );
    expect(model.constraints['m 10']).toEqual([10, 10, { ore: 1, 'sc  1': 1 }]);
  });

  it('warn where they follow a convention', async () => {
    const text = FIXED_MPS.replace('ENDATA', ' UP OTHER     ore                  5\nENDATA');
    const { model, warnings } = await compileFile('a.mps', text);
    expect(model.upper[0]).toBe(1000);
    expect(warnings).toEqual([
      'a.mps: only the first set in BOUNDS is used, not "OTHER"',
      'a.mps: "scrap" has a negative upper bound and no lower one: its min is -inf',
    ]);
  });

  it('name unlabelled rows by their place, and let keywords be names', async () => {
    const text = 'min\nobj: x[1,2] + st\ns.t.\nst >= 1\nc1:\n+1 max\n>= 2\n- max >= -9\nend';
    expect((await read('a.lp', text)).constraints).toEqual({
      c1_: [1, Infinity, { st: 1 }],
      c1: [2, Infinity, { max: 1 }],
      c3: [-9, Infinity, { max: -1 }],
    });
  });

  it.each([
    [
      'flux cap 1',
      "M 'MARKER' 'INTORG'\nflux cap 1\nM 'MARKER' 'INTEND'",
      'integer variables are not supported, and this model has 1: flux',
    ],
    ['FX flux 2', 'BV flux', 'line 28: integer variables'],
    ['endata', 'QUADOBJ\nore ore 1\nendata', 'line 31: a quadratic objective is not supported'],
    ['endata', '', 'without ENDATA'],
    ['flux cap 1', 'flux cpa 1', 'line 15: unknown row "cpa"; did you mean "cap"?'],
    ['flux cap 1', 'flux cap 1,5', 'line 15: expected a number, found "1,5"'],
    ['flux cap 1', 'flux cap 1 cap 2', 'the coefficient of "flux" in "cap" is given twice'],
    ['G open', 'G cap', 'line 9: the row "cap" is given twice'],
    ['RHS cap 8', 'RHS mass 8', 'the row "mass" is given twice in RHS'],
    ['FX flux 2', 'UP ore 2', 'the bound UP of "ore" is given twice'],
    ['FX flux 2', 'FX flux 1e30', 'required to be infinite'],
  ])('refuse MPS with %j as %j', async (right, wrong, message) => {
    await expect(read('a.mps', FREE_MPS.replace(right, wrong))).rejects.toThrow(message);
  });

  it.each([
    [
      'Generals',
      'Generals\n ore flux',
      'line 18: integer variables are not supported, and this model has 2',
    ],
    ['Generals', 'Binary ore', 'integer variables'],
    ['+ 4', '+ [ ore ^ 2 ] / 2', 'line 4: quadratic terms are not supported'],
    ['= 10', '= 10 + flux', 'line 6: only a number may stand on the right'],
    ['ore + scrap', 'ore scrap', 'line 6: expected +, -, <=, >= or =, found "scrap"'],
    ['open:', 'mass:', 'line 10: the constraint "mass" is given twice'],
    ['ore <= 8', 'ore >= 8', 'must point the same way'],
    ['flux = 2', '2 flux = 2', 'line 14: a bound is on one variable'],
    ['End', '', 'found the end of the file'],
  ])('refuse LP with %j as %j', async (right, wrong, message) => {
    await expect(read('a.lp', LP.replace(right, wrong))).rejects.toThrow(message);
  });
});
