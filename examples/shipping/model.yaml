# Pallets a week from two plants to three towns. Every freight rate is uncertain by a quarter of
# itself, so the best plan spreads its load over more routes than the cheapest plan would.
name: shipping
variables:
  north to harbour: { cost: 21 }
  north to midtown: { cost: 17 }
  north to uplands: { cost: 14 }
  south to harbour: { cost: 16 }
  south to midtown: { cost: 18 }
  south to uplands: { cost: 25 }
constraints:
  north plant:
    coefficients: { north to harbour: 1, north to midtown: 1, north to uplands: 1 }
    max: 420
  south plant:
    coefficients: { south to harbour: 1, south to midtown: 1, south to uplands: 1 }
    max: 600
  harbour: { coefficients: { north to harbour: 1, south to harbour: 1 }, equal: 320 }
  midtown: { coefficients: { north to midtown: 1, south to midtown: 1 }, equal: 300 }
  uplands: { coefficients: { north to uplands: 1, south to uplands: 1 }, equal: 260 }
terms:
  risk: { kind: norm, weight: 2, relativeSigma: 0.25 }
