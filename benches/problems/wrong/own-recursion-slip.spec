inputs 2
let f(n, a) = if n = 0 then a else 2 * f(n - 1, a) + n - 1
computes f(x1, x2)
