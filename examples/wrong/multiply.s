# The first pass uses X1 up, so later ones add nothing.
[A] IF X2 != 0 GOTO B
    GOTO E
[B] X2 <- X2 - 1
[C] IF X1 != 0 GOTO D
    GOTO A
[D] X1 <- X1 - 1
    Y <- Y + 1
    GOTO C
