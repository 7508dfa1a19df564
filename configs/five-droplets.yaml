# The pool of Figure 2 in Coviello Gonzalez and Chrobak's paper. Its mean is 1/4.
job: mix
inputs: [1/16, 3/16, 7/32, 11/32, 7/16]
