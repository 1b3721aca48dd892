# The first word followed by the second.
computes x1 ++ x2
