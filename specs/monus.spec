# Subtraction that stops at 0.
computes monus(x1, x2)
