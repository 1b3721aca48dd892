# x1 to the power x2, with 0 ^ 0 = 1.
computes x1 ^ x2
