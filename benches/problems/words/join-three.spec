inputs 3
alphabet 2
computes x1 ++ x2 ++ x3
