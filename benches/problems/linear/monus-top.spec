inputs 2
computes monus(x1, x2)
