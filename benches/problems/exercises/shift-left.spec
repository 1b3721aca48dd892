inputs 2
computes x1 * 2 ^ x2
