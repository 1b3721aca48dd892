# It runs forever when just one input is 0: taking 0 from the other gets nowhere.
[A] IF X1 = X2 GOTO C
    IF X1 < X2 GOTO B
    X1 <- X1 - X2
    GOTO A
[B] X2 <- X2 - X1
    GOTO A
[C] Y <- X1
