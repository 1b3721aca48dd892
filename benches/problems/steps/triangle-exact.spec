inputs 1
steps = (9 * x1 * x1 + 19 * x1 + 4) / 2
