inputs P1, N1
output P1
alphabet ab
halts always
ensures len(P1) = monus(len(x1), x2)
