# Y = X1 - X2. It runs forever when X1 < X2.
    Y <- X1
[A] IF X2 != 0 GOTO B
    GOTO E
[B] IF Y != 0 GOTO C
    GOTO B              # Nothing is left to take from.
[C] X2 <- X2 - 1
    Y <- Y - 1
    GOTO A
