// Clarabel in WebAssembly, called below cvxjs's modelling layer. It has no warm start.
import { cscEmpty, loadWasm, solveConic } from 'cvxjs';
import { readConic, serve } from './serve.js';

await loadWasm();

await serve((job, read) => {
  const conic = readConic(job, read);
  const { rows, columns, start, index, value } = conic;
  const matrix = { nrows: rows, ncols: columns, colPtr: start, rowIdx: index, values: value };
  const cones = { zero: conic.zero, nonneg: conic.positive, soc: conic.cones, exp: 0, power: [] };
  const settings = { tolGapAbs: job.tolerance, tolGapRel: job.tolerance };
  return {
    prepare: conic.vectors,
    async solve({ b, c }) {
      const answer = await solveConic(cscEmpty(columns, columns), c, matrix, b, cones, settings);
      return { solved: answer.status === 'optimal', objective: conic.objectiveOf(answer.objVal) };
    },
  };
});
