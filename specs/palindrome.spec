# 1 if the word reads the same backwards, and 0 otherwise.
computes if x1 = reverse(x1) then 1 else 0
