inputs 1
alphabet 2
computes x1 + 2
