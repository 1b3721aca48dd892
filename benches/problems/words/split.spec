inputs P1, N1
output P2
alphabet ab
halts always
ensures P2 ++ P1 = x1 and len(P2) = min(x2, len(x1))
