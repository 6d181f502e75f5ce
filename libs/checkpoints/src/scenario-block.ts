// What a block of scenarios holds: a line of JSON with all but their texts, and then those texts.
import type { Scenario } from '#formats/types.js';

/** `text` is its length, since JSON within JSON would have to be escaped and parsed twice. */
type Head = Omit<Scenario, 'text'> & { readonly text: number };

export function encodeScenarios(scenarios: readonly Scenario[]): string {
  const heads = scenarios.map((one): Head => ({ ...one, text: one.text.length }));
  return `${JSON.stringify(heads)}\n${scenarios.map(({ text }) => text).join('')}`;
}

export function decodeScenarios(content: Buffer): Scenario[] {
  const all = content.toString();
  let end = all.indexOf('\n') + 1;
  const heads = JSON.parse(all.slice(0, end)) as Head[];
  return heads.map((head) => ({ ...head, text: all.slice(end, (end += head.text)) }));
}
