inputs 1
alphabet 2
computes 2 * x1 + 1
