# Y = min(X1, X2): the number of times that both can be lowered.
[A] IF X1 != 0 GOTO B
    GOTO E
[B] IF X2 != 0 GOTO C
    GOTO E
[C] X1 <- X1 - 1
    X2 <- X2 - 1
    Y <- Y + 1
    GOTO A
