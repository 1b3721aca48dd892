[A]   Z <- (Y + 1) * X2
      IF Z > X1 GOTO E
      Y <- Y + 1
      GOTO A
