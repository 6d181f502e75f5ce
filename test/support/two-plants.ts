/**
 * Two like plants share a demand d. By symmetry each makes d / 2, so the optimum is
 * 3d + weight · 2d / √2, for any d up to 20. Past that, no plan exists.
 */
export const TWO_PLANTS = {
  name: 'two plants',
  variables: { east: { cost: 3, max: 10 }, west: { cost: 3, max: 10 } },
  constraints: { demand: { coefficients: { east: 1, west: 1 }, equal: 8 } },
  terms: { risk: { kind: 'norm', weight: 1, sigma: { east: 2, west: 2 } } },
};

export const optimumAt = (demand: number, weight = 1) => demand * (3 + weight * Math.SQRT2);

export const withDemand = (equal: number) => ({ constraints: { demand: { equal } } });
