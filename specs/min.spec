# The smaller of two inputs.
computes min(x1, x2)
