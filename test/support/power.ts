import { MARKUP } from './browser.js';

/**
 * 100 units of demand, met by coal and by a source whose name holds markup. Trade is dearer and
 * riskier, so coal runs at its max of 80 and trade gives 20. The expected cost is then
 * 30·80 + 45·20 = 3,300, the risk 2·√((3·80)² + (16·20)²) = 800, and the objective 4,100.
 * Demand past 80 + 50 cannot be met.
 */
export const POWER = {
  name: 'power plan',
  variables: { coal: { cost: 30, max: 80 }, [MARKUP]: { cost: 45, max: 50 } },
  constraints: { demand: { coefficients: { coal: 1, [MARKUP]: 1 }, equal: 100 } },
  terms: { risk: { kind: 'norm', weight: 2, sigma: { coal: 3, [MARKUP]: 16 } } },
};
