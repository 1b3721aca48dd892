    IF X1 != 0 GOTO A
    Z2 <- Z2 + 1
    IF Z2 != 0 GOTO E
[A] IF X2 != 0 GOTO B
    Z2 <- Z2 + 1
    IF Z2 != 0 GOTO E
[B] X1 <- X1 - 1
    Z1 <- Z1 + 1
    IF X1 != 0 GOTO B
[C] Z1 <- Z1 - 1
    X1 <- X1 + 1
    Y <- Y + 1
    IF Z1 != 0 GOTO C
    X2 <- X2 - 1
    IF X2 != 0 GOTO B
