UCLA pl 1.0

cpu 0 0 DIMS = (40, 30) : N
mémoire 50 0 DIMS = (20, 30) : FE
pll 90 70 : N /FIXED
clk 100 40
io@1 25 160
