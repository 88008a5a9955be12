UCLA pl 1.0
a 10 20 : N
b 20 20 : FS
rom 40 28 : N
in 10 30 : N
out 90 30 : N
