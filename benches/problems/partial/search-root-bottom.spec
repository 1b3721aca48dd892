inputs 1
computes isqrt(x1) when isqrt(x1) ^ 2 = x1
