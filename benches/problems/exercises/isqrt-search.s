[A]   Z1 <- Y + 1
      Z2 <- Z1 * Z1
      IF Z2 > X GOTO E
      Y <- Y + 1
      GOTO A
