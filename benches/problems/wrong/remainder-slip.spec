inputs 2
computes x1 mod x2
