import { BINARY } from './binary.generated.js';
import { instantiateModule, type Memory } from './instantiate.js';

/** A byte offset in an arena. */
type Address = number;

/** The exports of libs/core/assembly, where each is described. */
// prettier-ignore
export interface Kernels {
  fill(into: Address, value: number, length: number): void;
  copy(into: Address, from: Address, length: number): void;
  combine(into: Address, aScale: number, a: Address, bScale: number, b: Address, length: number): void;
  multiply(into: Address, a: Address, b: Address, length: number): void;
  multiplyAdd(into: Address, base: Address, scale: number, a: Address, b: Address, length: number): void;
  invert(into: Address, from: Address, length: number): void;
  clip(into: Address, from: Address, lower: Address, upper: Address, length: number): void;
  markInside(into: Address, x: Address, lower: Address, upper: Address, length: number): void;
  leastProduct(a: Address, b: Address, length: number): number;
  gatherAdd(into: Address, base: Address, signs: Address, from: Address, places: Address, length: number): void;
  scatterAdd(into: Address, places: Address, scale: number, a: Address, b: Address, length: number): void;
  dot(a: Address, b: Address, length: number): number;
  addScaled(into: Address, from: Address, scale: number, length: number): void;
  addPanelProduct(panel: Address, height: number, columns: Address, first: number, last: number, x: Address, into: Address): void;
  panelTransposedProduct(panel: Address, height: number, columns: Address, count: number, y: Address, into: Address): void;
  addSparseProduct(start: Address, index: Address, value: Address, first: number, last: number, x: Address, into: Address): void;
  sparseTransposedProduct(start: Address, index: Address, value: Address, columns: number, y: Address, into: Address): void;
  addSparseSquare(factor: Address, supernodes: number, start: Address, index: Address, value: Address, rowStart: Address, rowEntries: Address, weights: Address): void;
  addPanelSquare(factor: Address, supernodes: number, panel: Address, count: number, weights: Address): void;
  factorize(factor: Address, supernodes: number): void;
  solveLower(factor: Address, supernodes: number, x: Address): void;
  solveRankOneLower(rankOne: Address, multipliers: Address, x: Address, size: number): void;
  solveRankOneUpper(rankOne: Address, multipliers: Address, x: Address, size: number): void;
  solveUpper(factor: Address, supernodes: number, x: Address): void;
}

export function instantiate(): { kernels: Kernels; memory: Memory } {
  const { exports, memory } = instantiateModule(BINARY);
  return { kernels: exports as Kernels, memory };
}
