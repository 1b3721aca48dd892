inputs 3
computes x1 * x2 + x3
