inputs 1
computes if x1 mod 3 = 0 then 1 else 0
