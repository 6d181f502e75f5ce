// The schema is judged by Ajv, and held to the readers, which share no code with it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { load } from 'js-yaml';
import { expect, it } from 'vitest';
import { readModel } from '#api/index.js';
import { modelJsonSchema } from '#formats/model/json-schema.js';
import { DATA_FIELDS } from '#formats/portfolio/data.js';
import { SETTINGS } from '#formats/portfolio/settings.js';
import { ROOT } from '../support/command.js';

const schema = JSON.parse(JSON.stringify(modelJsonSchema('draft-7')));
const isValid = new Ajv({ allowUnionTypes: true }).compile(schema);
const isRead = (document: object) =>
  readModel(document).then(
    () => true,
    () => false,
  );

const filesIn = (folder: string, name: RegExp) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => name.test(path))
    .map((path) => join(folder, path));

it.each(filesIn('examples', /model\.(yaml|json)$/))('takes %s', (path) => {
  isValid(load(readFileSync(join(ROOT, path), 'utf8')));
  expect(isValid.errors).toBeNull();
});

const row = (risk: object) => ({ constraints: { c: { coefficients: { x: 1 }, min: 1, risk } } });

it.each([
  [true, { $schema: 'node_modules/genlp/dist/model.schema.json', format: 'genlp/1' }],
  [true, { variables: { x: null, y: { min: '-inf', max: '1e3', stage: 2 } } }],
  [true, { terms: { t: { kind: 'absolute', confidence: '95%', factors: { f: { x: 1 } } } } }],
  [true, { terms: { t: { kind: 'gibbs', potential: { x: -1 } } } }],
  [true, row({ limitSigma: 2 })],
  [true, row({ kind: 'covariance', variables: ['x'], matrix: [[4]], limitSigma: 1 })],
  [true, { uncertain: { 'x.cost': { triangular: { min: '-10%', mode: 1, max: 2 } } } }],
  [false, { format: 'genlp/2' }],
  [false, { variabels: {} }],
  [false, { variables: { x: { cots: 1 } } }],
  [false, { variables: { x: { cost: 'dear' } } }],
  [false, { variables: { x: { stage: 3 } } }],
  [false, { terms: { t: { sigma: { x: 1 } } } }],
  [false, { terms: { t: { kind: 'norm', sigmas: { x: 1 } } } }],
  [false, { terms: { t: { kind: 'norm', sigma: { x: 1 }, limitSigma: 1 } } }],
  [false, row({ kind: 'covariance', variables: ['x'] })],
  [false, { uncertain: { 'x.cost': { normal: { mean: 1 } } } }],
])('agrees with the readers that it is %s of %j that it is a model', async (verdict, fields) => {
  const document = { variables: { x: { cost: 1 } }, ...fields };
  expect([isValid(document), await isRead(document)]).toEqual([verdict, verdict]);
});

it("has each of a portfolio's fields", () => {
  expect(Object.keys(schema.properties.portfolio.properties).sort()).toEqual(
    [...DATA_FIELDS, ...SETTINGS].sort(),
  );
});
