[A]   IF X1 != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   IF X2 != 0 GOTO C
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[C]   IF X3 != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[D]   X1 <- X1 - 1
      X2 <- X2 - 1
      X3 <- X3 - 1
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
