# Never halts: Z is not 0 when it is tested.
[A] Z <- Z + 1
    IF Z != 0 GOTO A
