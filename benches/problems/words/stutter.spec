inputs P1
output P2
alphabet ab
halts always
ensures len(P2) = 2 * len(x1) and count(P2, "a") = 2 * count(x1, "a")
