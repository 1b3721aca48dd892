[A]   IF X2 != 0 GOTO B
[C]   IF X1 != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[D]   X1 <- X1 - 1
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C
[B]   IF X1 != 0 GOTO A2
      Z <- Z + 1
      IF Z != 0 GOTO B
[A2]  X1 <- X1 - 1
      X2 <- X2 - 1
      IF X2 != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO C
