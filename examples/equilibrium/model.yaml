# Steam reforming of methane. With this little steam, solid carbon forms at middle temperatures.
# Try it with --sweep equilibrium.temperature=600:1300:71
name: steam reforming
equilibrium:
  gas: thermo.yaml
  condensed: [thermo.yaml]
  feed: { CH4: 1, H2O: 1 } # mol
  temperature: 950 # K
  pressure: 101325 # Pa
