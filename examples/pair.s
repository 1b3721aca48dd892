# Y = <X1, X2>: the sizes of the diagonals before X1 + X2, and the place on that one.
    Y <- X2 + 1
    Z <- X1 + X2
[A] IF Z = 0 GOTO E
    Y <- Y + Z
    Z <- Z - 1
    GOTO A
