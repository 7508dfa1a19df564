# A protein standard curve, from a 2 mg/mL albumin stock.
job: dilute
stock: {name: bsa, concentration: 2 mg/mL}
buffer: pbs
unit: ug/mL
targets: [2000, 1500, 1000, 750, 500, 250, 125, 25, 0]
tolerance: 5%
split_error: 1%    # the tolerance holds even if every split is off by this much
volume: 25 uL
