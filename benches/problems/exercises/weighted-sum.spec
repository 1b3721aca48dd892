inputs 2
computes 2 * x1 + 3 * x2
