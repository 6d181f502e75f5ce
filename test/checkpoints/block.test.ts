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

test('a block that is cut short, changed or of a later version is refused', async () => {
  const block = await packBlock('1234567890'.repeat(100));
  await expect(unpackBlock(block.subarray(0, -1))).rejects.toThrow('damaged');
  block[block.length - 3] ^= 1;
  await expect(unpackBlock(block)).rejects.toThrow('damaged');
  await expect(unpackBlock(Buffer.from('genlp-block/2 0 0\n'))).rejects.toThrow('genlp-block/2');
});
