      IF X != 0 GOTO A
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[A]   X <- X - 1
      Z <- Z + 1
      Y <- Y + 1
      IF X != 0 GOTO A
      Z <- Z - 1
      IF Z != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   Z <- Z - 1
      X <- X + 1
      Y <- Y + 1
      IF Z != 0 GOTO B
      X <- X - 1
      IF X != 0 GOTO A
