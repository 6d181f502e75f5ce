/**
 * A plain LP of short rows and small whole numbers, so that it is degenerate and every reduction of
 * presolve occurs. Most are feasible at a point that lies on many limits. Its form is `plainModel`'s.
 */
export function reducibleModel(random) {
  const [rows, columns] = [random.whole(1, 10), random.whole(1, 12)];
  const point = Array.from({ length: columns }, () => random.whole(-1, 3));
  const gap = () => random.pick([0, 0, 1, 2, 5, Infinity]);
  const stray = random.chance(0.15) ? 2 : 0;
  const row = () => {
    const a = point.map(() => 0);
    for (let k = random.pick([1, 2, 2, 3, 3, 5]); k > 0; k--) {
      a[random.whole(0, columns - 1)] = random.pick([-3, -1, -1, 0.5, 1, 1, 2]);
    }
    const at = a.reduce((sum, entry, j) => sum + entry * point[j], random.whole(-stray, stray));
    const [near, far] = [random.pick([0, 0, 1, 3]), gap()];
    const [below, above] = random.pick([
      [0, 0],
      [0, 0],
      [near, far],
      [far, near],
    ]);
    return { a, min: at - below, max: at + above };
  };
  return {
    sense: random.pick(['minimize', 'maximize']),
    cost: point.map(() => random.whole(-3, 3)),
    lower: point.map((x) => x - gap()),
    upper: point.map((x) => x + gap() + random.whole(0, 1)),
    rows: Array.from({ length: rows }, row),
    terms: [],
    own: { variables: columns, rows },
    constant: 0,
    money: 1,
    units: point.map(() => 1),
  };
}
