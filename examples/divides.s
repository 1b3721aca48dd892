# Y = 1 if X1 divides X2: Z runs through the multiples of X1 until it reaches X2.
[A] IF Z >= X2 GOTO B
    Z <- Z + X1
    GOTO A
[B] IF Z != X2 GOTO E
    Y <- Y + 1
