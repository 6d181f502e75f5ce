description: |-
  Illustrative data in Cantera's format: for the example, not for design work. Each polynomial is
  a heat capacity that is linear in temperature, with the enthalpy of formation and the entropy at
  298.15 K. The four numbers in each note are rounded textbook values, and were not taken from
  or checked against a published table.

phases:
  - name: gas
    thermo: ideal-gas
    species: [CH4, H2O, H2, CO, CO2, O2, N2]
  - name: graphite
    thermo: fixed-stoichiometry
    species: [C(gr)]

species:
  - name: CH4
    composition: { C: 1, H: 4 }
    note: -74.9 kJ/mol; 186.3 J/(mol K); cp 35.6 at 298 K and 71.8 at 1000 K
    thermo:
      model: NASA7
      reference-pressure: 1 bar
      temperature-ranges: [290, 1300]
      data: [[2.4322, 0.0062034, 0, 0, 0, -10009.3, 6.6998]]
  - name: H2O
    composition: { H: 2, O: 1 }
    note: -241.8 kJ/mol; 188.8 J/(mol K); cp 33.6 at 298 K and 41.3 at 1000 K
    thermo:
      model: NASA7
      reference-pressure: 1 bar
      temperature-ranges: [290, 1300]
      data: [[3.6477, 0.0013195, 0, 0, 0, -30228.1, 1.5307]]
  - name: H2
    composition: { H: 2 }
    note: 0 kJ/mol; 130.7 J/(mol K); cp 28.8 at 298 K and 30.2 at 1000 K
    thermo:
      model: NASA7
      reference-pressure: 1 bar
      temperature-ranges: [290, 1300]
      data: [[3.3923, 0.00023991, 0, 0, 0, -1022.08, -3.68]]
  - name: CO
    composition: { C: 1, O: 1 }
    note: -110.5 kJ/mol; 197.7 J/(mol K); cp 29.1 at 298 K and 33.2 at 1000 K
    thermo:
      model: NASA7
      reference-pressure: 1 bar
      temperature-ranges: [290, 1300]
      data: [[3.2904, 0.0007026, 0, 0, 0, -14302.4, 4.8207]]
  - name: CO2
    composition: { C: 1, O: 2 }
    note: -393.5 kJ/mol; 213.8 J/(mol K); cp 37.1 at 298 K and 54.3 at 1000 K
    thermo:
      model: NASA7
      reference-pressure: 1 bar
      temperature-ranges: [290, 1300]
      data: [[3.5833, 0.0029475, 0, 0, 0, -48526.5, 4.4192]]
  - name: O2
    composition: { O: 2 }
    note: 0 kJ/mol; 205.1 J/(mol K); cp 29.4 at 298 K and 34.9 at 1000 K
    thermo:
      model: NASA7
      reference-pressure: 1 bar
      temperature-ranges: [290, 1300]
      data: [[3.255, 0.00094251, 0, 0, 0, -1012.37, 5.8412]]
  - name: N2
    composition: { N: 2 }
    note: 0 kJ/mol; 191.6 J/(mol K); cp 29.1 at 298 K and 32.7 at 1000 K
    thermo:
      model: NASA7
      reference-pressure: 1 bar
      temperature-ranges: [290, 1300]
      data: [[3.316, 0.00061691, 0, 0, 0, -1016.08, 3.9671]]
  - name: C(gr)
    composition: { C: 1 }
    note: 0 kJ/mol; 5.7 J/(mol K); cp 8.5 at 298 K and 21.6 at 1000 K
    thermo:
      model: NASA7
      reference-pressure: 1 bar
      temperature-ranges: [290, 1300]
      data: [[0.353, 0.0022449, 0, 0, 0, -205.026, -1.995]]
