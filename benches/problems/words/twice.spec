inputs P1
output P2
alphabet ab
computes x1 ++ x1
