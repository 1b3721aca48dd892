inputs P1
output N1
alphabet ab
halts iff count(x1, "b") > 0
