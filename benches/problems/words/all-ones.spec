inputs 1
alphabet 2
halts always
ensures len(Y) = len(x1) and count(Y, "2") = 0
