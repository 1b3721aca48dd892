# 0 for 0, and 1 for any other input.
computes if x1 = 0 then 0 else 1
