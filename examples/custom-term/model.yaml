# Buy 100 tonnes from four suppliers. Each tonne puts some money at stake should its supplier
# fail, and the 4-norm of those stakes weighs mostly on the largest. The figures are made up.
name: suppliers
variables:
  north: { cost: 50, max: 70 }
  south: { cost: 52, max: 60 }
  import: { cost: 46 }
  spot: { cost: 61 }
constraints:
  demand: { coefficients: { north: 1, south: 1, import: 1, spot: 1 }, equal: 100 }
terms:
  exposure:
    kind: p-norm
    p: 4
    weight: 1.5
    sigma: { north: 8, south: 6, import: 20, spot: 3 }
