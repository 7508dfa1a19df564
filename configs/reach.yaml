# Figure 1 of Coviello Gonzalez and Chrobak's paper: five targets from just five droplets.
job: reach
inputs: [0, 0, 0, 1, 1]
targets: [1/8, 5/16, 5/16, 1/2, 3/4]
