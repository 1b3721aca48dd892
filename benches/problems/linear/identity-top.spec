inputs 1
computes x1
