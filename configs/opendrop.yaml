# A standard curve, made on an OpenDrop board.
job: dilute
stock: {name: dye, concentration: 1 mM}
buffer: water
unit: uM
targets: [750, 500, 250, 125, 62.5, 0]
tolerance: 20%     # a board splits far less evenly than a channel chip
board: opendrop
