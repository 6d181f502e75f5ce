import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '#core/model/errors.js';
import type { Model } from '#core/model/model.js';
import { compileModel } from '#formats/compile.js';
import { parsePlainMps } from '#formats/linear/mps-plain.js';
import { parseMps } from '#formats/linear/mps.js';
import { applyScenario } from '#formats/scenarios/apply.js';
import { openScenarios } from '#formats/scenarios/open.js';
import { decodeText } from '#formats/text.js';
import {
  bytesOf,
  compileFile,
  compileJson,
  type Content,
  sourceOfFile,
  workbook,
} from './inputs.js';
import { FIXED_MPS, FREE_MPS, LP, PLAIN_MPS } from './linear-samples.js';

const numRuns = Number(process.env.GENLP_FUZZ_RUNS ?? 200);
const YAML = readFileSync(join(import.meta.dirname, 'fixtures/model-1.yaml'), 'utf8');
const SCRAPS = [
  ...'\n\r\t\0 "\'$*\\:;,.-+<=>[]{}&!|%é',
  ...['1e999', 'inf', 'NaN', '__proto__', 'RHS', 'End', 'free', 'null', '*both', '\n '],
];

/** The sample with a few stretches cut out, or overwritten by a scrap or by another stretch. */
function damaged(sample: Content) {
  const bytes = bytesOf(sample);
  const place = fc.noBias(fc.nat(bytes.length));
  const stretch = fc
    .tuple(place, fc.nat(30))
    .map(([at, length]) => bytes.subarray(at, at + length));
  const edit = fc.tuple(
    place,
    fc.nat(8),
    fc.oneof(fc.constantFrom(...SCRAPS).map(bytesOf), stretch),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (text, [at, cut, scrap]) =>
          Buffer.concat([text.subarray(0, at), scrap, text.subarray(at + cut)]),
        bytes,
      ),
    );
}

function expectSound({ cost, lower, upper, rowLower, rowUpper, matrix, constant }: Model) {
  expect([constant, ...cost, ...matrix.value].every(Number.isFinite)).toBe(true);
  expect([...lower, ...rowLower].every((limit) => limit < Infinity)).toBe(true);
  expect([...upper, ...rowUpper].every((limit) => limit > -Infinity)).toBe(true);
  expect(matrix.index.every((row) => row >= 0 && row < rowLower.length)).toBe(true);
}

function expectClear(error: unknown) {
  expect(error).toBeInstanceOf(InputError);
}

async function readScenarios(bytes: Uint8Array) {
  const source = await sourceOfFile('m.yaml', YAML);
  const compiled = await compileModel(source);
  for await (const scenario of await openScenarios(compiled, {
    file: { name: 's', bytes },
  })) {
    const applied = applyScenario(compiled, scenario);
    if ('model' in applied) expectSound(applied.model);
  }
}

const model = (name: string) => async (bytes: Uint8Array) =>
  expectSound((await compileFile(name, bytes)).model);
const table = (risk: object) => async (bytes: Uint8Array) =>
  expectSound(
    (await compileJson({ variables: { a: {}, b: {} }, terms: { risk } }, { t: bytes })).model,
  );

const READERS: [string, Content, (bytes: Uint8Array) => Promise<void>][] = [
  ['fixed MPS', FIXED_MPS, model('a.mps')],
  ['free MPS', FREE_MPS, model('a.mps')],
  ['LP', LP, model('a.lp')],
  ['YAML', YAML, model('a.yaml')],
  ['CSV', 'name;variables.1.10.cost;terms.fuel.sigma.NO\n"a";1,5;2%\nb;;1.000\n', readScenarios],
  [
    'JSON Lines',
    '{"name": "a", "terms": {"market": {"matrix": {"NO": {"coal": 1}}}}}\n{}',
    readScenarios,
  ],
  [
    'xlsx',
    workbook([
      ['name', 'constant'],
      ['a', 1],
    ]),
    readScenarios,
  ],
  ['σ', 'Title\nname,sigma\na,1\nb,2\n', table({ kind: 'norm', sigma: 't' })],
  ['covariance', ',a,b\na,4,1\nb,1,2\n', table({ kind: 'covariance', matrix: 't' })],
];

describe('the reader of plain MPS files', () => {
  const inFull = (bytes: Uint8Array) =>
    parseMps(decodeText(bytes), 'a.mps', (warning) => expect.fail(warning));
  const names = Array.from({ length: 3000 }, (_, k) => `n${(k * 7) % 3000}`);
  const long = [
    ...['ROWS', ...names.map((name) => ` G ${name}`), 'COLUMNS'],
    ...names.toSorted().map((name, k) => ` long ${name} ${k + 0.1}`),
    ...names.map((name) => ` ${name} ${name} 1`),
    'ENDATA',
  ];

  it.each([
    ['every section', PLAIN_MPS],
    ["Windows' line ends", PLAIN_MPS.replaceAll('\n', '\r\n')],
    ['no last line end', PLAIN_MPS.trimEnd()],
    ['many names, and a long column out of order', long.join('\n')],
  ])('agrees with the full reader on %s', (_, text) => {
    expect(parsePlainMps(bytesOf(text))).toEqual(inFull(bytesOf(text)));
  });

  it('agrees with it on a damaged file, or leaves the file to it', () => {
    let read = 0;
    const property = fc.property(damaged(PLAIN_MPS), (bytes) => {
      const model = parsePlainMps(bytes);
      if (model) expect(model).toEqual(inFull(bytes));
      if (model) read++;
    });
    fc.assert(property, { seed: 8, numRuns: 10 * numRuns });
    expect(read).toBeGreaterThan(0);
  });
});

describe.each(READERS)('the reader of %s', (_, sample, read) => {
  it('gives a sound model or a clear error for a damaged file', async () => {
    const property = fc.asyncProperty(damaged(sample), (bytes) => read(bytes).catch(expectClear));
    await fc.assert(property, { seed: 8, numRuns });
  });

  // A pattern that backtracks would take minutes over these, and the test would time out.
  it.each([' ', '\n', '1', '.'])('gets through a long run of %j', async (character) => {
    const bytes = bytesOf(sample);
    const run = bytesOf(character.repeat(100_000));
    for (const at of [0, 16, bytes.length >> 1]) {
      await read(Buffer.concat([bytes.subarray(0, at), run, bytes.subarray(at)])).catch(
        expectClear,
      );
    }
  });
});
