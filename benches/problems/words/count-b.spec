inputs P1
output N1
alphabet abc
computes len(x1) - count(x1, "b")
