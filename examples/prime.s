# Y = 1 if X is prime: its least divisor from 2 up is X itself.
    IF X < 2 GOTO E
    Z <- 1
[A] Z <- Z + 1
    IF X mod Z != 0 GOTO A
    IF Z != X GOTO E
    Y <- Y + 1
