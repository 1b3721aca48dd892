# P2 = P1 read backwards. Each symbol of P1 starts a new word P3, and P2 is moved in behind it.
#   scheck verify reverse.ss --spec reverse --inputs P1 --output P2 --alphabet ab
L1  P3 <- eps
    IF P1 BEGINS a GOTO L2
    IF P1 BEGINS b GOTO L3
    GOTO L9
L2  P3 <- P3.a
    GOTO L4
L3  P3 <- P3.b
L4  P1 <- ^P1
L5  IF P2 BEGINS a GOTO L6      # Move P2 to the back of P3.
    IF P2 BEGINS b GOTO L7
    P2 <- P3
    GOTO L1
L6  P3 <- P3.a
    GOTO L8
L7  P3 <- P3.b
L8  P2 <- ^P2
    GOTO L5
L9  SKIP
