[A]   IF X1 != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   IF X1 != 0 GOTO C
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO B
[C]   X1 <- X1 - 1
      X2 <- X2 - 1
      Z <- Z + 1
      IF X2 != 0 GOTO B
      Y <- Y + 1
[D]   Z <- Z - 1
      X2 <- X2 + 1
      IF Z != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
