/** Seeded random numbers, by Marsaglia's xorshift128. */
export class Random {
  constructor(seed) {
    this.state = Uint32Array.of(seed, 0x9e3779b9, 0x7f4a7c15, 0x85ebca6b);
    for (let i = 0; i < 32; i++) this.between(0, 1);
  }

  between(low, high) {
    const { state } = this;
    const mixed = state[0] ^ (state[0] << 11);
    state.copyWithin(0, 1);
    state[3] ^= (state[3] >>> 19) ^ mixed ^ (mixed >>> 8);
    return low + ((high - low) * (state[3] + 0.5)) / 2 ** 32;
  }

  chance(probability) {
    return this.between(0, 1) < probability;
  }

  /** By the Box–Muller transform. */
  normal(mean, deviation) {
    const radius = Math.sqrt(-2 * Math.log(this.between(0, 1)));
    return mean + deviation * radius * Math.cos(this.between(0, 2 * Math.PI));
  }
}
