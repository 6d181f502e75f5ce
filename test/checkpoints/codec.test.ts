import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeCheckpoint, decodeHandover } from '#checkpoints/checkpoint.js';
import { decodeStored, encodeStored } from '#checkpoints/codec.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

const { stored } = fc.letrec((tie) => ({
  stored: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.double(), fc.string({ unit: 'binary' }), fc.boolean(), fc.constant(null)),
    fc.float64Array(),
    fc.int32Array(),
    fc.uint8Array(),
    fc.array(tie('stored'), { maxLength: 4 }),
    fc.dictionary(fc.string(), tie('stored'), { maxKeys: 4, noNullPrototype: true }),
  ),
}));

test('any stored value comes back as it was, with infinities, NaN and −0', () => {
  const roundTrip = (value) => void expect(decodeStored(encodeStored(value))).toEqual(value);
  fc.assert(fc.property(stored, roundTrip), { seed: 1, numRuns: 300 });
});

test('data that looks like a tag stays data, and a view keeps to its own part of a buffer', () => {
  const value = JSON.parse('{"__proto__": ["f64", 0, 8], "list": ["number", "1"]}');
  expect(Object.entries(decodeStored(encodeStored(value)))).toEqual(Object.entries(value));
  const view = Float64Array.of(1, 2, 3).subarray(1, 2);
  expect(decodeStored(encodeStored([Uint8Array.of(9), view]))[1]).toEqual(Float64Array.of(2));
});

test('the fixtures of version 1 open', () => {
  const part = fixture('part-1.bin');
  const column = { term: 0, amounts: Float64Array.of(0.6, 0.8) };
  expect(decodeCheckpoint(fixture('head-1.bin'), [part, part])).toEqual({
    progress: { stage: 'cycles', steps: 0, cycles: 12, objective: 2, bound: 1.5, seconds: 1 },
    state: { basis: Int32Array.of(1, -1), bound: -Infinity },
    added: [column, column],
  });
  expect(decodeHandover(fixture('handover-1.bin'))).toEqual({
    seconds: 0.25,
    seed: { point: Float64Array.of(1, 2), prices: Float64Array.of(3), duals: [Float64Array.of(4)] },
  });
});

test('an unknown version and torn data are refused', () => {
  expect(() => decodeStored(Buffer.from('genlp-stored/2\n1\n'))).toThrow(/"genlp-stored\/2"/);
  expect(() => decodeStored(fixture('part-1.bin').subarray(0, -1))).toThrow(/cut short/);
});
