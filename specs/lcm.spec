# The least common multiple, which is 0 if an input is.
computes lcm(x1, x2)
