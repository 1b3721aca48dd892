inputs 1
computes 1 when x1 mod 2 = 0
