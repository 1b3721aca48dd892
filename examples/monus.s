# Y = X1 - X2, or 0 if that would be negative.
    Y <- X1
[A] IF X2 != 0 GOTO B
    GOTO E
[B] X2 <- X2 - 1
    Y <- Y - 1          # Y stays at 0 once it gets there.
    GOTO A
