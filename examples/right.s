# Y = the second component of the pair X: what is left after the whole diagonals 1, 2, 3, ...
    Y <- X - 1
[A] Z <- Z + 1
    IF Y < Z GOTO E
    Y <- Y - Z
    GOTO A
