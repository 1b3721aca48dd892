# Y = the first component of the pair X. (Y, Z) walks through the pairs in order.
[A] X <- X - 1
    IF X = 0 GOTO E
    IF Y = 0 GOTO B
    Y <- Y - 1          # Along the diagonal.
    Z <- Z + 1
    GOTO A
[B] Y <- Z + 1          # To the start of the next one.
    Z <- 0
    GOTO A
