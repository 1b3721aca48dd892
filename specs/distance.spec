# The absolute difference of two inputs.
computes abs(x1 - x2)
