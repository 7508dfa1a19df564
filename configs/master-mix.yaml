# A PCR master mix.
job: blend
stocks:
  - {name: taq_buffer, concentration: 10X}
  - {name: dntp, concentration: 10 mM}
  - {name: forward, concentration: 10 uM}
  - {name: reverse, concentration: 10 uM}
buffer: water
targets:
  - name: master_mix
    concentrations: {taq_buffer: 1X, dntp: 200 uM, forward: 200 nM, reverse: 200 nM}
    droplets: 4
tolerance: 3%
volume: 50 uL
