inputs 2
alphabet 2
computes x1 + x2
