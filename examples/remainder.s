# Y = X1 mod X2: count up to X1, and start again on reaching X2.
[A] IF X1 = 0 GOTO E
    X1 <- X1 - 1
    Y <- Y + 1
    IF Y != X2 GOTO A
    Y <- 0
    GOTO A
