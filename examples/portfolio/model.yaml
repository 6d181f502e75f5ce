# Six made-up holdings. ROBOTS has no prices at first, as if it had been listed later.
# Try it with --sweep portfolio.confidence=0.55:0.99:45
name: savings plan
portfolio:
  prices: prices.csv
  periodsPerYear: 12 # the prices are monthly
  confidence: 0.75
  maxShare: 0.4
