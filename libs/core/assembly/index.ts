export {
  addPanelSquare,
  addSparseSquare,
  factorize,
  solveLower,
  solvePieceLower,
  solvePieceUpper,
  solveUpper,
} from './cholesky';
export { addPanelProduct, panelTransposedProduct } from './dense';
export { addSparseProduct, sparseTransposedProduct } from './sparse';
export * from './vector';
