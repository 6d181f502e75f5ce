import createScs from 'scs-solver';
import { readConic, serve } from './serve.js';

const SOLVED = 1;
const scs = await createScs();

await serve((job, read) => {
  const conic = readConic(job, read);
  const [A_p, A_i, A_x] = [conic.start, conic.index, conic.value].map((array) => [...array]);
  const matrix = { m: conic.rows, n: conic.columns, A_p, A_i, A_x };
  const cone = { z: conic.zero, l: conic.positive, q: conic.cones, qsize: conic.cones.length };
  const settings = new scs.ScsSettings();
  scs.setDefaultSettings(settings);
  Object.assign(settings, { epsAbs: job.tolerance, epsRel: job.tolerance, verbose: 0 });
  let last;
  return {
    prepare(i) {
      const { b, c } = conic.vectors(i);
      return { ...matrix, b: [...b], c: [...c] };
    },
    solve(data) {
      settings.warmStart = job.warm && last !== undefined;
      last = scs.solve(data, cone, settings, ...(settings.warmStart ? [last] : []));
      return { solved: last.statusVal === SOLVED, objective: conic.objectiveOf(last.info.pobj) };
    },
  };
});
