# A twofold series for a holder that has its ports on a 1.5 mm grid, and a window for a camera.
job: dilute
targets: [1/2, 1/4, 1/8, 1/16]
technology:
  port:
    grid: 1.5 mm
    edge: 3 mm
    places:
      inlets: top
      t1: [[24 mm, 45 mm]]
      t2: [[33 mm, 45 mm]]
      t3: [[42 mm, 45 mm]]
      t4: [[51 mm, 45 mm]]
  chip:
    substrate: double-slide
    keep_out: [[60 mm, 15 mm, 12 mm, 12 mm]]
