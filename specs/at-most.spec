# 1 if x1 <= x2, and 0 otherwise.
computes if x1 <= x2 then 1 else 0
