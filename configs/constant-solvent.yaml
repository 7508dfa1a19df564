# A dose series from a stock in DMSO, in duplicate. Every well has the same 0.5% of DMSO,
# counting what the drug brings.
job: blend
stocks:
  - {name: drug, concentration: 10 mM, solvent: dmso, predilute: true}
  - {name: dmso, concentration: 100% v/v, predilute: true}
buffer: medium
targets:
  - name: dose
    concentrations: {drug: {series: {from: 50 uM, to: 0.78 uM, factor: 4}}, dmso: 0.5% v/v}
    replicates: 2
  - {name: vehicle, concentrations: {dmso: 0.5% v/v}, replicates: 2}
tolerance: 3%
volume: 50 uL
