# Twice the input.
computes 2 * x1
