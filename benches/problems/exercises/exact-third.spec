inputs 1
computes x1 / 3 when x1 mod 3 = 0
