export { addPanelSquare, addSparseSquare, factorize, solveLower, solveUpper } from './cholesky';
export { addPanelProduct, addScaled, dot, panelTransposedProduct } from './dense';
export { clear, copy } from './memory';
export { addSparseProduct, sparseTransposedProduct } from './sparse';
