inputs 1
halts always
ensures Y * (Y + 1) <= 2 * x1 and 2 * x1 < (Y + 1) * (Y + 2)
