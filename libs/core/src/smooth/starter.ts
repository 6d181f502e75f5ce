import type { Certificate } from '../proof/certify.js';
import type { Starter, Task } from '../solver/outcome.js';
import { EquilibriumSolver } from './equilibrium/solver.js';

/** Newton's method for models with priced terms. */
export class SmoothStarter implements Starter {
  private readonly equilibrium = new EquilibriumSolver();

  propose(task: Task): Promise<Certificate | undefined> {
    return Promise.resolve(this.equilibrium.solve(task));
  }
}
