# N1 = the length of P1.
#   scheck verify length.ss --spec length --inputs P1 --output N1 --alphabet ab
L1  IF P1 BEGINS a GOTO L2
    IF P1 BEGINS b GOTO L2
    GOTO L3                     # P1 is empty.
L2  P1 <- ^P1
    N1 <- N1 + 1
    GOTO L1
L3  SKIP
