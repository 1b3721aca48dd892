# Half the input, rounded down.
computes x1 / 2
