[A]   IF X2 = X1 GOTO E
      X2 <- X2 + 1
      Y <- Y + 1
      GOTO A
