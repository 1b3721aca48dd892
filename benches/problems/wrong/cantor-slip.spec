inputs 2
computes pair(x1, x2)
