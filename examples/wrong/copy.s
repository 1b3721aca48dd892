# Y is right, but nothing moves Z back into X.
[A] IF X != 0 GOTO B
    GOTO E
[B] X <- X - 1
    Y <- Y + 1
    Z <- Z + 1
    GOTO A
