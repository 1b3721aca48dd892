# 1 for a prime, and 0 otherwise.
computes if prime(x1) then 1 else 0
