      Z1 <- Z1 + 1
[A]   IF X != 0 GOTO B
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[B]   X <- X - 1
      Z1 <- Z1 - 1
      Z2 <- Z2 + 1
      IF Z1 != 0 GOTO A
      Y <- Y + 1
      Z1 <- Z1 + 1
      Z1 <- Z1 + 1
[C]   Z2 <- Z2 - 1
      Z1 <- Z1 + 1
      IF Z2 != 0 GOTO C
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO A
