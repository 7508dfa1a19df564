job: blend
stocks: [{name: bsa, concentration: 2 mg/mL}, {name: dye}]
buffer: pbs
targets:
  - {name: std, concentrations: {bsa: 1000 ug/mL}, droplets: 0}
  - {name: well, parts: {std: 1, dye: 1}, replicates: 2}
tolerance: 5%
dispense_error: 1%
volume: 1 uL
dead_volume: 5 uL
