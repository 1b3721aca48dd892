# 1 for an even input, and 0 for an odd one.
computes if x1 mod 2 = 0 then 1 else 0
