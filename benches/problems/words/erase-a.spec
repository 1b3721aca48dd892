inputs P1
output P2
alphabet ab
halts always
ensures len(P2) = count(x1, "b") and count(P2, "a") = 0
