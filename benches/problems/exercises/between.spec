inputs 3
computes if x1 <= x2 and x2 <= x3 then 1 else 0
