// A kind of term for genlp: (Σ |σⱼ yⱼ|^p)^(1/p). At p = 2 it is the built-in norm, and as p
// grows it comes to count only the largest exposure.

/** @type {import('genlp').TermPlugin} */
export default {
  kind: 'p-norm',
  create({ p, sigma }) {
    if (!(typeof p === 'number' && p > 1)) throw new Error('p must be a number above 1');
    const scales = Object.values(sigma ?? {});
    if (!scales.every((scale) => typeof scale === 'number' && scale > 0)) {
      throw new Error('each sigma must be a number above 0');
    }
    const value = (amounts) =>
      norm(
        amounts.map((amount, j) => scales[j] * amount),
        p,
      );
    return {
      variables: Object.keys(sigma ?? {}),
      value,

      // Size is measured by the term itself, so Hölder's inequality gives the best column.
      price(reducedCosts) {
        const gains = reducedCosts.map((cost, j) => -cost / scales[j]);
        const q = p / (p - 1);
        const size = norm(gains, q) || 1;
        return gains.map((gain, j) => signedPower(gain / size, q - 1) / scales[j]);
      },

      curvature(amounts) {
        const size = value(amounts);
        const shares = amounts.map((amount, j) => (scales[j] * amount) / size);
        const gradient = shares.map((share, j) => scales[j] * signedPower(share, p - 1));
        const bend = (p - 1) / size;
        return {
          gradient,
          diagonal: shares.map((share, j) => bend * scales[j] ** 2 * Math.abs(share) ** (p - 2)),
          rankOne: gradient.map((slope) => Math.sqrt(bend) * slope),
        };
      },
    };
  },
};

/** Divides by the largest entry first, or a high power would overflow. */
function norm(vector, p) {
  const largest = vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  if (largest === 0) return 0;
  const total = vector.reduce((sum, entry) => sum + Math.abs(entry / largest) ** p, 0);
  return largest * total ** (1 / p);
}

function signedPower(base, exponent) {
  return Math.sign(base) * Math.abs(base) ** exponent;
}
