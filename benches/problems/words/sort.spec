inputs P1
output P2
alphabet ab
let as(n) = if n = 0 then "" else as(n - 1) ++ "a"
let bs(n) = if n = 0 then "" else bs(n - 1) ++ "b"
computes as(count(x1, "a")) ++ bs(count(x1, "b"))
