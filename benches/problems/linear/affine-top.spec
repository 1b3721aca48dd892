inputs 1
computes 2 * x1 + 3
