[A] IF X2 = 0 GOTO E
    X2 <- X2 - 1
[B] IF X1 = 0 GOTO C
    X1 <- X1 - 1
    Z1 <- Z1 + 1
    Y <- Y + 1
    GOTO B
[C] IF X2 = 0 GOTO E
    X2 <- X2 - 1
[D] IF Z1 = 0 GOTO A
    Z1 <- Z1 - 1
    X1 <- X1 + 1
    Y <- Y + 1
    GOTO D
