import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { compileModel } from '#formats/compile.js';
import { readSource } from '#formats/source.js';
import { PROFILES } from './profiles.js';

const ENDING = '.mps.gz';
const QUICK_BYTES = 12_000;
const USUAL_RISK = { relativeSigma: 0.2, weight: 2.33 };

async function* modelsIn(folder, { data, quick }, wanted, risk) {
  const files = readdirSync(join(data, folder)).filter((file) => file.endsWith(ENDING));
  for (const file of files.sort()) {
    const name = file.slice(0, -ENDING.length);
    const path = join(data, folder, file);
    if (!wanted(name) || (quick && statSync(path).size > QUICK_BYTES)) continue;
    yield { name, model: (await compileModel(await readSource(path, risk))).model };
  }
}

function answersIn(file, { data }) {
  const rows = parse(readFileSync(join(data, 'netlib', file)), { columns: true });
  return new Map(rows.map((row) => [row.name, row]));
}

async function* withRisk(options, only) {
  const answers = answersIn('with-risk.csv', options);
  for await (const known of modelsIn('netlib', options, (name) => only.test(name), USUAL_RISK)) {
    const { lower, upper } = answers.get(known.name);
    yield { ...known, status: 'optimal', lower: Number(lower), upper: Number(upper) };
  }
}

async function* linear(options, only) {
  const answers = answersIn('optimal.csv', options);
  for await (const known of modelsIn('netlib', options, (name) => only.test(name))) {
    // The published optima leave out a model's constant.
    const value = Number(answers.get(known.name).value) + known.model.constant;
    yield { ...known, status: 'optimal', lower: value, upper: value };
  }
}

async function* infeasible(options, only) {
  const models = modelsIn('netlib-infeasible', options, (name) => only.test(name), USUAL_RISK);
  for await (const known of models) yield { ...known, status: 'infeasible' };
}

/** No optimum is published for these, so each result's own proof is the test. */
async function* profiles(options, only) {
  for (const [profile, termsFor] of Object.entries(PROFILES)) {
    const wanted = (name) => only.test(`${profile}/${name}`);
    for await (const { name, model } of modelsIn('netlib', options, wanted)) {
      const terms = termsFor(model);
      yield { name: `${profile}/${name}`, model: { ...model, terms }, status: 'optimal' };
    }
  }
}

export const NETLIB_SUITES = { risk: withRisk, linear, infeasible, profiles };
