# 1 for 0, and 0 for any other input.
computes if x1 = 0 then 1 else 0
