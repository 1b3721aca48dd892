      Y <- X1
[A]   IF Z = X2 GOTO E
      Z <- Z + 1
      Y <- Y + 1
      GOTO A
