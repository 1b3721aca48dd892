# Cantor's pairing (x1 + x2)(x1 + x2 + 1)/2 + x2 + 1.
computes pair(x1, x2)
