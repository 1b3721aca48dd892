# Y = 1 for 0, and 0 otherwise.
    IF X != 0 GOTO E
    Y <- Y + 1
