# The product 1 * 2 * ... * x1.
computes fact(x1)
