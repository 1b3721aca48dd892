      Y <- Y + 1
[A]   IF X != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X <- X - 1
[C]   Y <- Y - 1
      Z <- Z + 1
      Z <- Z + 1
      Z <- Z + 1
      IF Y != 0 GOTO C
[D]   Z <- Z - 1
      Y <- Y + 1
      IF Z != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
