inputs 1
computes x1 / 2 when x1 mod 2 = 0
