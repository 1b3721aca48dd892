inputs 1
computes if prime(x1) then 1 else 0
