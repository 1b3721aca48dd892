# It should run forever when X1 < X2, but it halts with 0.
    Y <- X1
[A] IF X2 != 0 GOTO B
    GOTO E
[B] X2 <- X2 - 1
    Y <- Y - 1
    GOTO A
