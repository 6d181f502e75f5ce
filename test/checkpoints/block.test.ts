import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packBlock, unpackBlock } from '#checkpoints/block.js';
import { ResultBlock, ResultLines } from '#checkpoints/result-block.js';
import { decodeScenarios, encodeScenarios } from '#checkpoints/scenario-block.js';

const RUNS = { seed: 1, numRuns: 100 };
const texts = fc.array(fc.string({ unit: 'binary', maxLength: 300 }), { minLength: 1 });
const stored = async (content) => unpackBlock(await packBlock(content));

test('scenarios of any text come back as they were', () =>
  fc.assert(
    fc.asyncProperty(texts, async (all) => {
      const scenarios = all.map((text, index) => ({ index, text: `\n${text}`, file: text }));
      expect(decodeScenarios(await stored(encodeScenarios(scenarios)))).toEqual(scenarios);
    }),
    RUNS,
  ));

test('results come back by index, in whatever order they were solved', () =>
  fc.assert(
    fc.asyncProperty(texts, async (all) => {
      const lines = new ResultLines(Buffer.alloc(1));
      all.forEach((text, place) => lines.add(all.length - place, JSON.stringify(text)));
      const block = new ResultBlock(await stored(lines.close()));
      expect(all.map((_, place) => JSON.parse(String(block.line(all.length - place))))).toEqual(
        all,
      );
      expect(block.line(0)).toBeUndefined();
    }),
    RUNS,
  ));

const digits = (maxLength) =>
  fc.string({ unit: fc.constantFrom(...'0019'), maxLength, size: 'max' });
const pieces = fc.oneof(
  fc.double().map((value) => `"x":${value},`),
  fc.tuple(digits(22), digits(40)).map((sides) => sides.join('.')),
  fc.string({ unit: 'binary', maxLength: 3 }),
);

test('decimals of any shape come back digit for digit', () =>
  fc.assert(
    fc.asyncProperty(fc.array(pieces, { minLength: 600, maxLength: 700 }), async (all) => {
      const text = Buffer.from(all.join(''));
      expect((await stored(text)).equals(text)).toBe(true);
    }),
    RUNS,
  ));

test('bytes that are no text come back too', async () => {
  const bytes = Buffer.from('\xff1.23456789'.repeat(1000), 'latin1');
  expect((await stored(bytes)).equals(bytes)).toBe(true);
});

/** As in a sweep: 20 names, twice over, whose values change from their sixth digit on. */
function sweepLines() {
  const named = (of) => Object.fromEntries(Array.from({ length: 20 }, (_, j) => [`x${j}`, of(j)]));
  const line = (step) => ({
    variables: named((j) => (j * j * 1e6 + step) / 70_001),
    duals: named((j) => -(j * 1e6 + step) / 70_000_001),
  });
  return Array.from({ length: 100 }, (_, step) => JSON.stringify(line(step))).join('\n');
}

test('the numbers of a sweep take under three bytes each, names and all', async () => {
  expect((await packBlock(sweepLines())).length).toBeLessThan(3 * 40 * 100);
});

test('a stored block with its decimals apart opens', async () => {
  const block = readFileSync(new URL('fixtures/block-1-decimals.bin', import.meta.url));
  expect(String(await unpackBlock(block))).toBe(sweepLines());
});

test('a block that is cut short, changed or of a later version is refused', async () => {
  const block = await packBlock('1234567890'.repeat(100));
  await expect(unpackBlock(block.subarray(0, -1))).rejects.toThrow('damaged');
  block[block.length - 3] ^= 1;
  await expect(unpackBlock(block)).rejects.toThrow('damaged');
  await expect(unpackBlock(Buffer.from('genlp-block/2 0 0\n'))).rejects.toThrow('genlp-block/2');
});
