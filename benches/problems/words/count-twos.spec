inputs 1
alphabet 3
computes count(x1, "2")
