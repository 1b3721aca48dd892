      Z <- 2
[A]   IF Z > X GOTO E
      Z <- Z + Z
      Y <- Y + 1
      GOTO A
