inputs 2
requires x1 > 0
computes if x2 mod x1 = 0 then 1 else 0
