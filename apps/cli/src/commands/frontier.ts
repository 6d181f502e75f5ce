import type { Command } from 'commander';
import { addModelFlags, addOutFlag, addPluginFlag, parseCount, parseNumber } from '../flags.js';
import type { FrontierFlags } from '../run/frontier.js';

export function defineFrontier(program: Command): void {
  const command = program.command('frontier').description('trace the trade-off of cost and risk');
  for (const add of [addModelFlags, addPluginFlag, addOutFlag]) add(command);
  command
    .option('--term <name>', 'the term whose risk to trace, where there are several')
    .option('--at <v,v,…>', 'give the points at these values of c·x, not the corners', parseValues)
    .option('--time-limit <seconds>', 'stop after this long, with the points so far', parseNumber)
    .option('--summary', 'leave out the variables')
    .option('--json', 'print the whole frontier as JSON')
    .option('--top <n>', 'how many corners to list', parseCount, 25)
    .action(async (path: string, flags: FrontierFlags) => {
      const { runFrontier } = await import('../run/frontier.js');
      process.exitCode = await runFrontier(path, flags);
    });
}

function parseValues(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(',').map((value) => parseNumber(value))];
}
