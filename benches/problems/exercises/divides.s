[A]   IF X2 != 0 GOTO B
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   IF X2 != 0 GOTO C
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[C]   X2 <- X2 - 1
      X1 <- X1 - 1
      Z <- Z + 1
      IF X1 != 0 GOTO B
[D]   Z <- Z - 1
      X1 <- X1 + 1
      IF Z != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
