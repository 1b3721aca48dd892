# Y = X1 / X2, rounded down: how often X2 can be taken from X1. It runs forever when X2 = 0.
[A] IF X1 < X2 GOTO E
    X1 <- X1 - X2
    Y <- Y + 1
    GOTO A
