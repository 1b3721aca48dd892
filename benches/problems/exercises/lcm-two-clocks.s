[A]   X1 <- X1 - 1
      X2 <- X2 - 1
      Z1 <- Z1 + 1
      Z2 <- Z2 + 1
      Y <- Y + 1
      IF X1 != 0 GOTO B
      IF X2 != 0 GOTO C
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   IF X2 != 0 GOTO A
[D]   Z2 <- Z2 - 1
      X2 <- X2 + 1
      IF Z2 != 0 GOTO D
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
[C]   Z1 <- Z1 - 1
      X1 <- X1 + 1
      IF Z1 != 0 GOTO C
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
