import { encodeScenarios } from '#checkpoints/scenario-block.js';
import type { Blocks, Tenant } from '#cluster/store/blocks.js';
import { type Rule, RULE_BLOCK, scenarioBlock } from '#cluster/store/input.js';
import { addBlock } from '#cluster/store/uploads.js';
import type { Scenario, ScenarioSource } from '#formats/types.js';

/** A thread fetches a whole block even for one scenario. */
const BLOCK_CHARACTERS = 1_000_000;
const BLOCK_SCENARIOS = 8192;
const BLOCKS_AT_ONCE = 4;

/** Stores the rule, and the scenarios that were written out. Gives the number of blocks. */
export async function uploadScenarios(
  blocks: Blocks,
  batch: Tenant,
  rule: Rule,
  listed?: ScenarioSource,
): Promise<number> {
  const starts: number[] = [];
  const sent: Promise<void>[] = [];
  try {
    for await (const block of listed ? inBlocks(listed) : []) {
      const sending = addBlock(blocks, batch, scenarioBlock(starts.length), encodeScenarios(block));
      // A failure is met a few blocks on.
      sending.catch(() => undefined);
      starts.push(block[0].index);
      sent.push(sending);
      await sent.at(-BLOCKS_AT_ONCE);
    }
    await Promise.all(sent);
  } finally {
    // Whoever removes a failed upload must find all that it wrote.
    await Promise.allSettled(sent);
  }
  await addBlock(blocks, batch, RULE_BLOCK, JSON.stringify(listed ? { ...rule, starts } : rule));
  return starts.length + 1;
}

async function* inBlocks(scenarios: ScenarioSource): AsyncGenerator<Scenario[]> {
  let [block, characters]: [Scenario[], number] = [[], 0];
  for await (const scenario of scenarios) {
    block.push(scenario);
    characters += scenario.text.length;
    if (block.length < BLOCK_SCENARIOS && characters < BLOCK_CHARACTERS) continue;
    yield block;
    [block, characters] = [[], 0];
  }
  if (block.length > 0) yield block;
}
