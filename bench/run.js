// npm run bench [-- TOPIC [WORDS…]]. Each script beside this one is a topic.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const topics = readdirSync(new URL('.', import.meta.url))
  .filter((name) => name.endsWith('.js') && name !== 'run.js')
  .map((name) => name.slice(0, -'.js'.length));
const [topic = 'batches', ...words] = process.argv.slice(2);

if (!topics.includes(topic)) {
  console.error(`Usage: npm run bench -- TOPIC\nTopics: ${topics.join(', ')}`);
  process.exit(2);
}
const script = fileURLToPath(new URL(`${topic}.js`, import.meta.url));
process.exit(spawnSync(process.execPath, [script, ...words], { stdio: 'inherit' }).status ?? 1);
