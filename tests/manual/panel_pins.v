// Clocks the top level of docs/instantiating.md at 12 MHz, and prints the bits that the panel
// takes, with a line of text for each transaction.
module panel_pins;
  // Time for the power-up sequence, and for refresh to pass the last line of the diagonal.
  localparam CLOCKS = 200_000;

  reg  clk = 0;
  wire scs, sclk, si, disp;

  top dut (
      .clk(clk), .lcd_scs(scs), .lcd_sclk(sclk), .lcd_si(si), .lcd_extcomin(), .lcd_disp(disp)
  );

  always @(posedge sclk) if (scs) $write("%b", si);
  always @(negedge scs) $write("\n");

  initial begin
    repeat (2 * CLOCKS) #1 clk = !clk;
    $display("\ndisp=%b", disp);
    $finish(0);
  end
endmodule
