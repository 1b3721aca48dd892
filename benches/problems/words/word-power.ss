L1    IF N1 != 0 GOTO L2
      GOTO L6
L2    N1 <- N1 - 1
      P3 <- P1
L3    IF P3 BEGINS a GOTO L4
      IF P3 BEGINS b GOTO L5
      GOTO L1
L4    P2 <- P2.a
      P3 <- ^P3
      GOTO L3
L5    P2 <- P2.b
      P3 <- ^P3
      GOTO L3
L6    SKIP
