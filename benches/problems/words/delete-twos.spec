inputs 1
alphabet 2
halts always
ensures len(Y) = count(x1, "1") and count(Y, "2") = 0
