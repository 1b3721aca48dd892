# The function that is defined nowhere: no run halts.
halts iff x1 < 0
