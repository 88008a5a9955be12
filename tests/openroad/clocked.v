// A pair of memories for each of two clocks, under names that the timer and the database spell differently.
module pair (clock, d, q);
  input clock, d;
  output q;
  wire between;
  RAM \bank[0] (.CK(clock), .D(d), .Q(between));
  RAM \bank/1 (.CK(clock), .D(between), .Q(q));
endmodule

module clocked (fast, slow, d, q, r);
  input fast, slow, d;
  output q, r;
  wire between;
  pair \unit[1] (.clock(fast), .d(d), .q(q));
  RAM \test/first (.CK(slow), .D(d), .Q(between));
  RAM \test/last[2] (.CK(slow), .D(between), .Q(r));
endmodule
