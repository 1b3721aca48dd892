inputs 2
alphabet 2
computes x2 ++ x1 ++ x2
