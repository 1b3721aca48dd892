# Y = 1 if X1 = X2: lowered together, they reach 0 together.
[A] IF X1 != 0 GOTO B
    IF X2 != 0 GOTO E   # X2 is larger.
    Y <- Y + 1
    GOTO E
[B] IF X2 != 0 GOTO C
    GOTO E              # X1 is larger.
[C] X1 <- X1 - 1
    X2 <- X2 - 1
    GOTO A
