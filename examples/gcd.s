# Y = gcd(X1, X2), by taking the smaller from the larger until one is 0.
[A] IF X1 = 0 GOTO C
    IF X2 = 0 GOTO C
    IF X1 < X2 GOTO B
    X1 <- X1 - X2
    GOTO A
[B] X2 <- X2 - X1
    GOTO A
[C] Y <- X1 + X2
