[A]   IF X2 = 0 GOTO E
      Z <- X2 mod 2
      IF Z = 0 GOTO B
      Y <- Y + X1
[B]   X1 <- X1 + X1
      X2 <- X2 / 2
      GOTO A
