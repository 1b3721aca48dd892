# The greatest common divisor, with gcd(x, 0) = x.
computes gcd(x1, x2)
