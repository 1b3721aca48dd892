# P1 = P1 followed by P2: symbols leave the front of P2 and join the back of P1.
#   scheck verify concatenate.ss --spec concatenate --inputs P1,P2 --output P1 --alphabet ab
L1  IF P2 BEGINS a GOTO L2
    IF P2 BEGINS b GOTO L3
    GOTO L5
L2  P1 <- P1.a
    GOTO L4
L3  P1 <- P1.b
L4  P2 <- ^P2
    GOTO L1
L5  SKIP
