      P2 <- P1
L1    IF P1 BEGINS a GOTO L2
      IF P1 BEGINS b GOTO L3
      GOTO L4
L2    P1 <- ^P1
      P2 <- P2.a
      GOTO L1
L3    P1 <- ^P1
      P2 <- P2.b
      GOTO L1
L4    SKIP
