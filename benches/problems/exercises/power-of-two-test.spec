inputs 1
computes if x1 > 0 and 2 ^ log2(x1) = x1 then 1 else 0
