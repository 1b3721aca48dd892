inputs 1
alphabet 3
halts always
ensures len(Y) = count(x1, "1") and count(Y, "1") = len(Y)
