# A graph of your own is checked and placed as it is. This is Min-Mix's for 5/16.
job: dilute
targets: [{name: sample, concentration: 5/16}]
graph:
  mixers:
    a: [stock, buffer]
    b: [a, buffer]
    c: [b, stock]
    d: [c, buffer]
  targets: {sample: d}
