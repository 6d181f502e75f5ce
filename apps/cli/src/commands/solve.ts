import type { Command } from 'commander';
import { addModelFlags, addOutFlag, addPluginFlag, addSolveFlags, parseCount } from '../flags.js';
import type { SolveCommandFlags } from '../run/solve.js';

export function defineSolve(program: Command): void {
  const command = program.command('solve').description('solve one model');
  for (const add of [addModelFlags, addSolveFlags, addPluginFlag, addOutFlag]) add(command);
  command
    .option('--json', 'print the whole result as JSON')
    .option('--top <n>', 'how many variables and constraints to list', parseCount, 15)
    .option('--log', 'show each Newton step and cycle on standard error')
    .action(async (path: string, flags: SolveCommandFlags) => {
      const { runSolve } = await import('../run/solve.js');
      process.exitCode = await runSolve(path, flags);
    });
}
