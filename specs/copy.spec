# The input itself, with X kept and Z back at 0.
computes x1
ensures X1 = old(X1) and Z1 = 0
