// A batch's scenarios. Only those that were written out are stored; the rest follow from a rule.
import { decodeScenarios } from '#checkpoints/scenario-block.js';
import { gridOf, type Sweep } from '#formats/scenarios/sweep.js';
import { realisationsOf, type Sample, scenarioAt } from '#formats/stochastic/realisations.js';
import type { CompiledModel, Scenario } from '#formats/types.js';
import { Cache } from '../work/cache.js';
import type { Batch } from './batches.js';
import type { Blocks } from './blocks.js';
import { countBelow } from './catalogue.js';
import { readOldScenarios } from './old-batches.js';

export const RULE_BLOCK = 'rule';
export const scenarioBlock = (number: number): string => `scenarios-${number}`;

const RULES_KEPT = 64;
const BLOCKS_KEPT = 4;

/** The scenarios of the base, each taken through the grid of the sweeps. */
export interface Rule {
  /** Where the base is listed: the index at which each of its blocks begins. */
  readonly starts?: readonly number[];
  /** With neither, the base is every scenario of the model's SMPS files. */
  readonly sample?: Sample;
  readonly sweeps: readonly Sweep[];
}

/** Gives scenarios by index, and keeps the blocks that it used last. */
export class ScenarioReader {
  private readonly rules = new Cache<Rule>(RULES_KEPT);
  private readonly listed = new Cache<Scenario[]>(BLOCKS_KEPT);

  constructor(
    private readonly blocks: Blocks,
    private readonly models: { get(hash: string): Promise<CompiledModel> },
  ) {}

  /** The indexes must be the batch's own. It is quickest where they ascend. */
  async read(batch: Batch, indexes: readonly number[]): Promise<Scenario[]> {
    if (indexes.length === 0) return [];
    if (!batch.inBlocks) return readOldScenarios(this.blocks.redis, batch.id, indexes);
    const rule = await this.rules.get(
      batch.id,
      async () => JSON.parse(String(await this.blocks.get(batch, RULE_BLOCK))) as Rule,
    );
    if (rule.sweeps.length === 0) return this.base(batch, rule, indexes);
    const { points, through } = gridOf(rule.sweeps);
    const wanted = [...new Set(indexes.map((index) => Math.floor(index / points)))];
    const base = await this.base(batch, rule, wanted);
    const grids = new Map(base.map((one) => [one.index, through(one)]));
    return indexes.flatMap(
      (index) => grids.get(Math.floor(index / points))?.(index % points) ?? [],
    );
  }

  private async base(batch: Batch, rule: Rule, indexes: readonly number[]): Promise<Scenario[]> {
    const { starts, sample } = rule;
    if (!starts) {
      const realisations = realisationsOf(await this.models.get(batch.model), sample);
      return indexes.map((index) => scenarioAt(realisations, index));
    }
    const scenarios: Scenario[] = [];
    let [held, first]: [Scenario[], number] = [[], 0];
    for (const index of indexes) {
      if (index < first || index >= first + held.length) {
        const number = countBelow(starts, index + 1) - 1;
        const name = scenarioBlock(number);
        const load = (): Promise<Scenario[]> => this.blocks.get(batch, name).then(decodeScenarios);
        [held, first] = [await this.listed.get(`${batch.id}/${name}`, load), starts[number]];
      }
      scenarios.push(held[index - first]);
    }
    return scenarios;
  }
}
