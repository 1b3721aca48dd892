# 1 if x1 divides x2, and 0 otherwise. Anything may happen when x1 = 0.
requires x1 > 0
computes if x2 mod x1 = 0 then 1 else 0
