# The number of symbols in a word.
computes len(x1)
