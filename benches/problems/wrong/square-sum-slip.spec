inputs 1
computes x1 * (x1 + 1) * (2 * x1 + 1) / 6
