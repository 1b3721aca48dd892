inputs 2
computes if x1 != x2 then 1 else 0
ensures X1 = old(X1) and X2 = old(X2)
