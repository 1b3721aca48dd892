inputs 3
computes min(x1, min(x2, x3))
