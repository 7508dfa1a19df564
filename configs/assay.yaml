# A BCA protein assay: each standard is made first, and then joins the working reagent.
job: blend
stocks:
  - {name: bsa, concentration: 2 mg/mL}
  - {name: reagent_a}
  - {name: reagent_b}
buffer: pbs
targets:
  - name: standard
    concentrations: {bsa: [2 mg/mL, 1 mg/mL, 500 ug/mL, 250 ug/mL, 125 ug/mL, 0]}
    droplets: 0    # a step: it is made, but not collected
  - {name: working_reagent, parts: {reagent_a: 50, reagent_b: 1}, droplets: 0}
  - {name: assay, parts: {standard: 1, working_reagent: 7}}    # one for each standard
tolerance: 8%
volume: 10 uL
