inputs 1
computes x1 mod 2
