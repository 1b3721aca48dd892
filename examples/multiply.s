# Y = X1 * X2: add X1 to Y, X2 times.
[A] IF X2 != 0 GOTO B
    GOTO E
[B] X2 <- X2 - 1
[C] IF X1 != 0 GOTO D   # Move X1 into both Y and Z.
    GOTO A2
[D] X1 <- X1 - 1
    Y <- Y + 1
    Z <- Z + 1
    GOTO C
[A2] IF Z != 0 GOTO B2  # Move Z back into X1.
    GOTO A
[B2] Z <- Z - 1
    X1 <- X1 + 1
    GOTO A2
