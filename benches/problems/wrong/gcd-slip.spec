inputs 2
computes gcd(x1, x2)
