# The sum of two inputs.
computes x1 + x2
