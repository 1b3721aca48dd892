# Y = 1 if X1 < X2: something is left of X2 after X1 is taken from it.
[A] IF X1 != 0 GOTO B
    IF X2 != 0 GOTO C
    GOTO E
[B] X1 <- X1 - 1
    X2 <- X2 - 1
    GOTO A
[C] Y <- Y + 1
