// npm run bench -- cluster [throughput] [redis] [million] [plans] [--scale=0.1] [--rounds=3]
// It needs redis-server.
import { parseArgs } from 'node:util';
import { million } from './cluster/million.js';
import { plans } from './cluster/plans.js';
import { redis } from './cluster/redis.js';
import { throughput } from './cluster/throughput.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: 'string', default: '1' }, rounds: { type: 'string', default: '3' } },
});
const scaled = (count) => Math.ceil(count * Number(values.scale));

// A million scenarios show the services' memory too.
const parts = { throughput, redis, million, plans };
const names = positionals.map((name) => (name === 'memory' ? 'million' : name));
for (const name of names.length > 0 ? names : Object.keys(parts)) {
  await parts[name](scaled, Number(values.rounds));
}
