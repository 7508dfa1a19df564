# A checkerboard of two antibiotics, with each alone and a well of neither.
job: blend
stocks:
  - {name: ampicillin, concentration: 1280 ug/mL, predilute: true}
  - {name: gentamicin, concentration: 320 ug/mL, predilute: true}
diluent: broth
targets:
  - name: well
    concentrations:
      ampicillin: [blank, {series: {from: 16 ug/mL, to: 4 ug/mL, factor: 2}}]
      gentamicin: [blank, 1 ug/mL, 2 ug/mL]
tolerance: 2%
