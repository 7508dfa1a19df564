job: dilute
stock: {name: dye, concentration: 8 mM}
targets: [500 uM]
tolerance: 6%
graph:
  mixers: {half: [dye, buffer]}
  targets: {t1: half}
  predilution: {dye: 8}
technology:
  cells:
    mixer:
      name: merge_split
      size: [5 mm, 3 mm]
      ports: {in1: [0, 500], in2: [0, 2500], out1: [5000, 700], out2: [5000, 2300]}
      time_ms: 1200
      resistance: 14 mm
