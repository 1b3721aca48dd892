inputs P1
output P2
alphabet abc
computes "c" ++ x1 ++ "c"
