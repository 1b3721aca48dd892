inputs 2
computes if (x1 + x2) mod 2 = 0 then 1 else 0
