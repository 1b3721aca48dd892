inputs 1
computes x1 * x1
