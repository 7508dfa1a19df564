job: dilute
targets: [1/2, 0]
tolerance: 12%
volume: 4 uL
board: {preset: opendrop, collect: reservoir, mix_moves: 8, carry_over: 0.02%}
