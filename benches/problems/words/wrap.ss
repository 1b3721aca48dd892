      P2 <- P2.c
L1    IF P1 BEGINS a GOTO L2
      IF P1 BEGINS b GOTO L3
      IF P1 BEGINS c GOTO L4
      P2 <- P2.c
      GOTO L6
L2    P2 <- P2.a
      GOTO L5
L3    P2 <- P2.b
      GOTO L5
L4    P2 <- P2.c
L5    P1 <- ^P1
      GOTO L1
L6    SKIP
