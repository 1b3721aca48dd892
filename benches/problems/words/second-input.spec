inputs 2
alphabet 2
computes x2
