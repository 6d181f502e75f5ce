// The example's p-norm without its curvature. It prices many times over, to stand in for a term
// whose pricing is a simulation or an optimisation of its own.
import pNorm from '../../examples/custom-term/p-norm.js';

export default {
  kind: 'costly',
  create({ repeats, ...fields }) {
    const { variables, value, price } = pNorm.create(fields);
    return {
      variables,
      value,
      price(reducedCosts) {
        for (let done = 1; done < repeats; done++) price(reducedCosts);
        return price(reducedCosts);
      },
    };
  },
};
