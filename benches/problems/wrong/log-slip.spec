inputs 1
computes log2(x1)
