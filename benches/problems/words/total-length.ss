L1    IF P1 BEGINS a GOTO L2
      IF P1 BEGINS b GOTO L2
      GOTO L3
L2    P1 <- ^P1
      N1 <- N1 + 1
      GOTO L1
L3    IF P2 BEGINS a GOTO L4
      IF P2 BEGINS b GOTO L4
      GOTO L5
L4    P2 <- ^P2
      N1 <- N1 + 1
      N1 <- N1 + 1
      GOTO L3
L5    SKIP
