inputs 1
computes 3 ^ x1
