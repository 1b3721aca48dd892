inputs 1
computes monus(3 * x1, 2)
