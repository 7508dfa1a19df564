# Eight doses in half-log steps, in duplicate, with as little of the drug as will do.
job: dilute
stock: {name: drug, concentration: 1 mM}
buffer: medium
unit: uM
targets:
  - name: dose
    series: {from: 100 uM, factor: half-log, count: 8}
    droplets: 2
  - {name: vehicle, concentration: 0}
tolerance: 7%
minimize: [reactant, components]
