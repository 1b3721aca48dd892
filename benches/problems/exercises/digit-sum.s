[A]   IF X = 0 GOTO E
      Z <- X mod 10
      Y <- Y + Z
      X <- X / 10
      GOTO A
