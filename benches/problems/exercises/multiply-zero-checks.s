      IF X1 != 0 GOTO A
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[A]   IF X2 != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X1 <- X1 - 1
      Z <- Z + 1
      Y <- Y + 1
      IF X1 != 0 GOTO B
[C]   Z <- Z - 1
      X1 <- X1 + 1
      IF Z != 0 GOTO C
      X2 <- X2 - 1
      IF X2 != 0 GOTO B
