# Y = 1 if X1 <= X2: nothing is left of X1 after X2 is taken from it.
[A] IF X2 != 0 GOTO B
    IF X1 != 0 GOTO E
    Y <- Y + 1
    GOTO E
[B] X1 <- X1 - 1
    X2 <- X2 - 1
    GOTO A
