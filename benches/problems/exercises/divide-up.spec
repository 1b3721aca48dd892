inputs 2
requires x2 > 0
computes (x1 + x2 - 1) / x2
