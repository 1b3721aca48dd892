# The input times itself.
computes x1 * x1
