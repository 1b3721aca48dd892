# Y = 0. Every variable but the inputs starts at 0, so there is nothing to do.
    Y <- Y
