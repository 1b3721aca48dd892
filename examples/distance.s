# Y = |X1 - X2|.
[A] IF X1 = 0 GOTO B    # Lower both until one is 0.
    IF X2 = 0 GOTO B
    X1 <- X1 - 1
    X2 <- X2 - 1
    GOTO A
[B] Y <- X1 + X2        # What is left of the other.
