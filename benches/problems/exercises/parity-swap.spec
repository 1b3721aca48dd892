inputs 1
computes if x1 mod 2 = 0 then 1 else 0
