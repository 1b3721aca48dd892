# The input plus one.
computes x1 + 1
