inputs 2
computes min(x1, x2)
