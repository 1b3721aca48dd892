# The word read backwards.
computes reverse(x1)
