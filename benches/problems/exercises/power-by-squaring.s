      Y <- 1
[A]   IF X2 = 0 GOTO E
      IF X2 mod 2 = 0 GOTO B
      Y <- Y * X1
[B]   X1 <- X1 * X1
      X2 <- X2 / 2
      GOTO A
