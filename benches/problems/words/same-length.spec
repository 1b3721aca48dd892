inputs P1, P2
output N1
alphabet ab
computes if len(x1) = len(x2) then 1 else 0
