inputs 1
let luc(n) = if n = 0 then 2 else if n = 1 then 1 else luc(n - 1) + luc(n - 2)
computes luc(x1)
