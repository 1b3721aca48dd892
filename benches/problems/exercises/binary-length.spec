inputs 1
computes if x1 = 0 then 0 else log2(x1) + 1
