[A] IF X2 != 0 GOTO B
    GOTO E
[B] X2 <- X2 - 1
[C] IF X1 != 0 GOTO D
    GOTO A2
[D] X1 <- X1 - 1
    Y <- Y + 1
    Z1 <- Z1 + 1
    GOTO C
[A2] IF Z1 != 0 GOTO B2
    GOTO A
[B2] Z1 <- Z1 - 1
    X1 <- X1 + 1
    GOTO A2
