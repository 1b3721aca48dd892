inputs 1
let digits(n) = if n = 0 then 0 else n mod 10 + digits(n / 10)
computes digits(x1)
