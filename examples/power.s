# Y = X1 ^ X2, by X2 calls of a function.
    Y <- 1
[A] IF X2 = 0 GOTO E
    X2 <- X2 - 1
    Y <- times(Y, X1)
    GOTO A

FUNCTION times          # It has its own variables and labels.
[A] IF X2 = 0 GOTO E
    X2 <- X2 - 1
    Y <- Y + X1
    GOTO A
END
