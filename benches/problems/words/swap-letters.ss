L1    IF P1 BEGINS a GOTO L2
      IF P1 BEGINS b GOTO L3
      GOTO L5
L2    P2 <- P2.b
      GOTO L4
L3    P2 <- P2.a
L4    P1 <- ^P1
      GOTO L1
L5    SKIP
