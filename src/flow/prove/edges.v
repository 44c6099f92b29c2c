// For proofs with two clocks. In each step of the solver, a clock's port says whether that clock
// has an edge, so the two may run at any rates and in any order. Both have one in the first step,
// which is that of reset.
module \$dff (CLK, D, Q);
  parameter WIDTH = 1;
  parameter CLK_POLARITY = 1;
  input CLK;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;
  wire first;
  \$initstate start (.Y(first));
  \$ff #(.WIDTH(WIDTH)) _TECHMAP_REPLACE_ (.D(CLK || first ? D : Q), .Q(Q));
endmodule
