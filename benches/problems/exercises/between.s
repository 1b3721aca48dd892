[A]   IF X2 != 0 GOTO B
      IF X1 != 0 GOTO E
      Y <- Y + 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   IF X3 != 0 GOTO C
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[C]   X1 <- X1 - 1
      X2 <- X2 - 1
      X3 <- X3 - 1
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
