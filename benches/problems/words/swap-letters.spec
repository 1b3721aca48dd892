inputs P1
output P2
alphabet ab
halts always
ensures count(P2, "a") = count(x1, "b") and count(P2, "b") = count(x1, "a")
