L1    IF N1 != 0 GOTO L2
      GOTO L5
L2    N1 <- N1 - 1
      IF P1 BEGINS a GOTO L3
      IF P1 BEGINS b GOTO L4
      GOTO L5
L3    P2 <- P2.a
      P1 <- ^P1
      GOTO L1
L4    P2 <- P2.b
      P1 <- ^P1
      GOTO L1
L5    SKIP
