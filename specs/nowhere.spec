# The function that is defined nowhere: no run halts.
halts never
