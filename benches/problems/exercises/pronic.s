      IF X != 0 GOTO A
      Z9 <- Z9 + 1
      IF Z9 != 0 GOTO E
[A]   Z1 <- Z1 + 1
[B]   Z1 <- Z1 - 1
      Z2 <- Z2 + 1
      Y <- Y + 1
      Y <- Y + 1
      IF Z1 != 0 GOTO B
[C]   Z2 <- Z2 - 1
      Z1 <- Z1 + 1
      IF Z2 != 0 GOTO C
      X <- X - 1
      IF X != 0 GOTO A
