inputs 1
computes if isqrt(x1) * isqrt(x1) = x1 then 1 else 0
