inputs P1, N1
output P2
alphabet ab
let times(w, n) = if n = 0 then "" else times(w, n - 1) ++ w
computes times(x1, x2)
