inputs P1, P2, N1
output N1
alphabet ab
computes len(x1) + 2 * len(x2) + x3
