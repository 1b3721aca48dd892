# Y = X1 + X2, with both inputs kept.
    Y <- X1
    Z <- X2
[A] IF Z != 0 GOTO B    # Move Z onto Y.
    GOTO E
[B] Z <- Z - 1
    Y <- Y + 1
    GOTO A
