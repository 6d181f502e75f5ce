import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { NormTerm } from '#core/model/terms/norm.js';
import { merged } from '#formats/model/merge.js';
import { applyScenario, nameOfScenario } from '#formats/scenarios/apply.js';
import { scanNumber } from '#formats/scenarios/decimal.js';
import { parsePatch } from '#formats/scenarios/template.js';
import { compileJson, linearOf, termValues } from './inputs.js';

const document = {
  variables: { a: { cost: 10 }, b: { cost: 20, max: 5 }, c: {}, d: {} },
  constraints: {
    fixed: { coefficients: { a: 1, b: 1 }, equal: 4 },
    range: { coefficients: { b: 2, c: 1 }, min: 3, max: 3 },
  },
  terms: {
    risk: { kind: 'norm', relativeSigma: 0.1, sigma: { b: 3 }, factors: { f: { a: 1 }, g: {} } },
    market: {
      kind: 'covariance',
      confidence: 0.9,
      variables: ['a', 'c'],
      matrix: [
        [4, 0],
        [0, 1],
      ],
    },
  },
};
const compiled = await compileJson(document);
const base = compiled.model;
const norm = (model: typeof base) => (model.terms[0] as NormTerm).shape;

describe('a patch', () => {
  const changedParts = (patch: object) =>
    Object.entries(compiled.patch(patch))
      .filter(([key, part]) => part !== base[key as keyof typeof base])
      .map(([key]) => key)
      .sort();

  it.each([
    [{}, []],
    [{ variables: { a: { cost: 10 } }, terms: { risk: { weight: 1, sigma: { b: 3 } } } }, []],
    [{ variables: { b: { cost: 1 } } }, ['cost']],
    [{ variables: { a: { cost: 1 } } }, ['cost', 'terms']],
    [{ variables: { a: { max: 1 } }, sense: 'maximize' }, ['sense', 'upper']],
    [{ constraints: { range: { max: 9 } } }, ['rowUpper']],
    [{ constraints: { range: { coefficients: { b: 9 } } } }, ['matrix']],
  ])('shares all that it leaves alone: %j', (patch, changed) => {
    expect(changedParts(patch)).toEqual(changed);
  });

  it('shares the parts of a term and of the matrix', () => {
    const weighted = compiled.patch({ terms: { risk: { weight: 2 } } });
    expect(norm(weighted)).toBe(norm(base));
    expect(weighted.terms[1]).toBe(base.terms[1]);
    const reshaped = norm(compiled.patch({ terms: { risk: { sigma: { a: 7 } } } }));
    expect(reshaped.variables).toBe(norm(base).variables);
    expect(reshaped.loadings).toBe(norm(base).loadings);
    const withEntry = (coefficients: object) =>
      compiled.patch({ constraints: { fixed: { coefficients } } }).matrix;
    expect(withEntry({ a: 0 }).index).toBe(base.matrix.index);
    expect(withEntry({ d: 1 }).index).toBe(withEntry({ d: 2 }).index);
  });

  it('replaces equal by min or max, and a confidence by a weight', () => {
    const model = compiled.patch({
      constraints: { fixed: { min: 1 }, range: { min: 1 } },
      terms: { market: { weight: 2, matrix: { c: { a: 2 } } } },
    });
    expect([...model.rowUpper]).toEqual([Infinity, 3]);
    // 2·√(4 + 2 + 2 + 1)
    expect(termValues(model, { a: 1, c: 1 })[1]).toBe(6);
  });

  it('gives the model of the merged document, and leaves the base whole', async () => {
    const amount = fc.integer({ min: 0, max: 3 });
    const some = <T>(keys: string[], value: fc.Arbitrary<T>) =>
      fc.dictionary(fc.constantFrom(...keys), value, { noNullPrototype: true });
    const byVariable = some(['a', 'b', 'c', 'd'], amount);
    const patches = fc.record({
      constant: amount,
      variables: some(['a', 'b', 'c', 'd'], some(['cost', 'min', 'max'], amount)),
      constraints: some(['fixed', 'range'], fc.record({ coefficients: byVariable })),
      terms: some(
        ['risk'],
        fc.record(
          {
            weight: amount,
            relativeSigma: amount,
            sigma: byVariable,
            factors: some(['f', 'g'], byVariable),
          },
          { requiredKeys: [] },
        ),
      ),
    });
    const point = { a: 1, b: 10, c: 100, d: 1000 };
    const view = (model: typeof base) => [linearOf(model), termValues(model, point)];
    const before = view(base);
    const property = fc.asyncProperty(patches, async (patch) => {
      const rebuilt = await compileJson(merged(document, patch));
      expect(view(compiled.patch(patch))).toEqual(view(rebuilt.model));
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
    expect(view(base)).toEqual(before);
  });

  it.each([
    [
      '{"variables": {"bb": {}}}',
      's.jsonl, line 9, variables.bb: unknown variable "bb"; did you mean "b"?',
    ],
    ['{"constraints": {"rang": {}}}', 'did you mean "range"?'],
    ['{"terms": {"risky": {}}}', 'did you mean "risk"?'],
    ['{"terms": {"risk": {"factors": {"h": {}}}}}', 'unknown factor "h"'],
    ['{"terms": {"risk": {"kind": "covariance"}}}', 'cannot change'],
    ['{"terms": {"market": {"matrix": {"a": {"c": 3}}}}}', 'indefinite'],
    ['{"variables": {"a": {"cost": null}}}', 'found nothing'],
    ['{"constant": 1, "constant": 2}', 'line 9, column 17: the key "constant" is given twice'],
    ['{"constant": ', 'not valid JSON'],
    ['[]', 'expected a map'],
  ])('that is bad makes its scenario invalid: %s', (text, message) => {
    const scenario = { index: 4, text, file: 's.jsonl', line: 9 };
    const applied = applyScenario(compiled, scenario);
    expect(applied).toMatchObject({ name: 'scenario 4', error: expect.stringContaining(message) });
    expect(nameOfScenario(scenario)).toBe('scenario 4');
  });
});

describe('the quick reading of long patches', () => {
  const outcome = (parse: (text: string) => unknown, text: string) => {
    try {
      return parse(text);
    } catch {
      return 'refused';
    }
  };

  it('reads each number to the same bit as JSON.parse', () => {
    const digits = fc.stringMatching(/^-?(0|[1-9]\d{0,17})(\.\d{1,24})?(e-?\d{1,3})?$/);
    const doubles = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((x) => String(x + 0.1));
    const ties = fc.bigInt(2n ** 53n, 2n ** 54n).map(String);
    const into = new Float64Array(1);
    const property = fc.property(fc.oneof(digits, doubles, ties), (text) => {
      return scanNumber(`${text},`, 0, into, 0) === text.length && into[0] === JSON.parse(text);
    });
    fc.assert(property, { seed: 2, numRuns: 5000 });
  });

  it('agrees with JSON.parse whatever stands in the place of a value', () => {
    const filler = Array.from({ length: 100 }, (_, j) => `"${99 - j}": {"cost": ${j}.5}`).join();
    const textWith = (name: string, number: string) =>
      `{"name": ${name}, "__proto__": [${number}, true], "variables": {${filler}}}`;
    const names = fc.oneof(
      fc.string().map((s) => JSON.stringify(s)),
      fc.stringMatching(/^"[a\\"1]{0,3}"$/),
    );
    const numbers = fc.oneof(fc.double().map(String), fc.stringMatching(/^[-+0-2.eE ,]{0,5}$/));
    const property = fc.property(names, numbers, (name, number) => {
      expect(parsePatch(textWith('"a"', '1'))).toEqual(JSON.parse(textWith('"a"', '1')));
      const text = textWith(name, number);
      expect(JSON.stringify(outcome(parsePatch, text))).toBe(
        JSON.stringify(outcome(JSON.parse, text)),
      );
    });
    fc.assert(property, { seed: 3, numRuns: 400 });
  });

  it('reads a short section anew, where its names change from one scenario to the next', () => {
    const demands = Array.from({ length: 100 }, (_, i) => `"d${i}": {"equal": ${i}}`).join();
    const textWith = (section: string) => `{"variables": ${section}, "constraints": {${demands}}}`;
    const settle = () => ['a', 'b', 'c', 'd'].map((name) => parsePatch(textWith(`{"${name}": 1}`)));
    const sections = fc.oneof(
      fc
        .dictionary(fc.string({ unit: fc.constantFrom(...'a{}"\\') }), fc.jsonValue())
        .map((map) => JSON.stringify(map)),
      fc.stringMatching(/^[{}"\\a1:, ]{0,8}$/),
    );
    const property = fc.property(sections, (section) => {
      settle();
      const text = textWith(section);
      expect(JSON.stringify(outcome(parsePatch, text))).toBe(
        JSON.stringify(outcome(JSON.parse, text)),
      );
    });
    fc.assert(property, { seed: 3, numRuns: 400 });
    expect(new Set(settle()).size).toBe(1);
    expect(() => parsePatch(textWith('{"a": 1, "a": 2}'))).toThrow('given twice');
  });
});
