[A]   Z <- Y * Y
      IF Z = X GOTO E
      Y <- Y + 1
      GOTO A
