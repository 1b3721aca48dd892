inputs 1
alphabet 2
computes x1 when count(x1, "2") = 0
