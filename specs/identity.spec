# The input itself.
computes x1
