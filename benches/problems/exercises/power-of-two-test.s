      IF X != 0 GOTO A
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[A]   X <- X - 1
      IF X != 0 GOTO B
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X <- X - 1
      Z <- Z + 1
      IF X != 0 GOTO C
[D]   Z <- Z - 1
      X <- X + 1
      IF Z != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[C]   X <- X - 1
      IF X != 0 GOTO B
