inputs 2
requires x1 > 0 and x2 > 0
computes gcd(x1, x2)
