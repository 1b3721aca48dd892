      Y <- Y + 1
      IF X != 0 GOTO A
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[A]   Y <- Y - 1
      Z <- Z + 1
      IF Y != 0 GOTO A
[B]   Z <- Z - 1
      Y <- Y + 1
      Y <- Y + 1
      IF Z != 0 GOTO B
      X <- X - 1
      IF X != 0 GOTO A
