      IF X < 2 GOTO E
      Z <- 2
[A]   IF Z * Z > X GOTO B
      IF X mod Z = 0 GOTO E
      Z <- Z + 1
      GOTO A
[B]   Y <- Y + 1
