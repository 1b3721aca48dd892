inputs 2
computes if x1 = x2 then 1 else 0
