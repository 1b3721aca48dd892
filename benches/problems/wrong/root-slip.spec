inputs 1
computes isqrt(x1)
