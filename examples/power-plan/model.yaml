# One day of power for a region, in GWh. Costs are in thousands of euros a GWh (that is, euros a MWh).
# Fuel and import prices are uncertain, so we ask for the plan whose cost is least at 95% confidence.
name: power plan
variables:
  nuclear: { cost: 24, min: 20, max: 40 }
  wind: { cost: 8, max: 25 }
  hydro: { cost: 15, max: 18 }
  coal: { cost: 52, max: 60 }
  gas: { cost: 58, max: 70 }
  imports: { cost: 66, max: 35 }
constraints:
  demand:
    coefficients: { nuclear: 1, wind: 1, hydro: 1, coal: 1, gas: 1, imports: 1 }
    equal: 170
  emissions: # thousands of tonnes of CO2
    coefficients: { coal: 0.9, gas: 0.4 }
    max: 52
  flexible: # plants that can follow the load
    coefficients: { hydro: 1, gas: 1 }
    min: 35
terms:
  risk:
    kind: norm
    confidence: 0.95
    sigma: { nuclear: 1, coal: 7, gas: 12, imports: 9 } # each cost's own standard deviation
    factors:
      fuel market: { coal: 3, gas: 10, imports: 6 } # what moves them together
