[A] IF Z1 = X2 GOTO E
    Z2 <- 0
[B] IF Z2 = X1 GOTO C
    Z2 <- Z2 + 1
    Y <- Y + 1
    GOTO B
[C] Z1 <- Z1 + 1
    GOTO A
