# The larger of two inputs.
computes max(x1, x2)
