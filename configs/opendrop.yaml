# A twofold series and a blank, made on an OpenDrop board.
job: dilute
stock: {name: dye, concentration: 1 mM}
buffer: water
unit: uM
targets: [500, 250, 125, 62.5, 0]
tolerance: 12%     # a board splits far less evenly than a channel chip
board: opendrop
