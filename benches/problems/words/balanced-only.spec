inputs P1
output N1
alphabet ab
computes 0 when count(x1, "a") = count(x1, "b")
