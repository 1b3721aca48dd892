# Y = lcm(X1, X2): the product divided by the greatest common divisor.
    Y <- X1 * X2
[A] IF X2 = 0 GOTO B    # Euclid's algorithm leaves the divisor in X1.
    Z <- X1 mod X2
    X1 <- X2
    X2 <- Z
    GOTO A
[B] Y <- Y / X1         # Division by 0 gives 0.
