// The iCE40 cells that synth_ice40 uses. Where the chip promises nothing, these give rubbish, so
// that a core which relies on it shows. Flip-flops start at zero, as the chip's do.

module SB_LUT4 #(parameter [15:0] LUT_INIT = 0) (output O, input I0, I1, I2, I3);
  assign O = LUT_INIT[{I3, I2, I1, I0}];
endmodule

module SB_CARRY (output CO, input I0, I1, CI);
  assign CO = (I0 & I1) | ((I0 | I1) & CI);
endmodule

module SB_DFF (output reg Q, input C, D);
  always @(posedge C) Q <= D;
endmodule

module SB_DFFE (output reg Q, input C, E, D);
  always @(posedge C) Q <= E ? D : Q;
endmodule

module SB_DFFSR (output reg Q, input C, R, D);
  always @(posedge C) Q <= D & !R;
endmodule

module SB_DFFSS (output reg Q, input C, S, D);
  always @(posedge C) Q <= D | S;
endmodule

module SB_DFFESR (output reg Q, input C, E, R, D);
  always @(posedge C) Q <= E ? D & !R : Q;
endmodule

module SB_DFFESS (output reg Q, input C, E, S, D);
  always @(posedge C) Q <= E ? D | S : Q;
endmodule

// Bits that are read in the clock that writes them come out inverted.
module SB_RAM40_4K #(
    parameter [1:0] READ_MODE = 0, WRITE_MODE = 0,
    parameter [255:0] INIT_0 = 0, INIT_1 = 0, INIT_2 = 0, INIT_3 = 0, INIT_4 = 0, INIT_5 = 0,
    INIT_6 = 0, INIT_7 = 0, INIT_8 = 0, INIT_9 = 0, INIT_A = 0, INIT_B = 0, INIT_C = 0,
    INIT_D = 0, INIT_E = 0, INIT_F = 0
) (
    output reg [15:0] RDATA,
    input RCLK, RCLKE, RE, WCLK, WCLKE, WE,
    input [10:0] RADDR, WADDR,
    input [15:0] MASK, WDATA
);
  reg [4095:0] contents = {INIT_F, INIT_E, INIT_D, INIT_C, INIT_B, INIT_A, INIT_9, INIT_8,
                           INIT_7, INIT_6, INIT_5, INIT_4, INIT_3, INIT_2, INIT_1, INIT_0};
  reg [15:0] words [0:255];
  integer k;
  initial begin
    RDATA = 16'h9d6b;
    for (k = 0; k < 256; k = k + 1) words[k] = contents[16 * k +: 16];
  end

  // A narrow port has every 2nd, 4th or 8th bit of a word, from an offset that the top address
  // bits give. Its data is on as many pins, from a fixed offset.
  function [15:0] comb(input [1:0] mode);
    comb = mode == 0 ? 16'hffff : mode == 1 ? 16'h5555 : mode == 2 ? 16'h1111 : 16'h0101;
  endfunction
  function [2:0] first_pin(input [1:0] mode);
    first_pin = mode == 3 ? 3 : mode == 2 ? 1 : 0;
  endfunction
  wire [2:0] read_offset = RADDR[10:8] & ~(3'd7 << READ_MODE);
  wire [2:0] write_offset = WADDR[10:8] & ~(3'd7 << WRITE_MODE);
  wire [15:0] written = !(WE && WCLKE) ? 0 : WRITE_MODE == 0 ? ~MASK : comb(WRITE_MODE) << write_offset;
  wire [15:0] data = WDATA >> first_pin(WRITE_MODE) << write_offset;
  wire [15:0] word = words[RADDR[7:0]] ^ (RADDR[7:0] == WADDR[7:0] ? written : 16'd0);

  always @(posedge WCLK) if (written != 0) words[WADDR[7:0]] <= words[WADDR[7:0]] & ~written | data & written;
  always @(posedge RCLK) if (RE && RCLKE) RDATA <= (word >> read_offset & comb(READ_MODE)) << first_pin(READ_MODE);
endmodule

// It starts full of rubbish, and a write spoils the word last read.
module SB_SPRAM256KA (
    output reg [15:0] DATAOUT,
    input [13:0] ADDRESS,
    input [15:0] DATAIN,
    input [3:0] MASKWREN,
    input WREN, CHIPSELECT, CLOCK, STANDBY, SLEEP, POWEROFF
);
  reg [15:0] words [0:16383];
  integer k;
  initial begin
    DATAOUT = 16'h9d6b;
    for (k = 0; k < 16384; k = k + 1) words[k] = (k + 1) * 32'h9e3779b1 >> 16;
  end

  wire [15:0] written = {{4{MASKWREN[3]}}, {4{MASKWREN[2]}}, {4{MASKWREN[1]}}, {4{MASKWREN[0]}}};
  always @(posedge CLOCK) if (CHIPSELECT) begin
    if (WREN) words[ADDRESS] <= words[ADDRESS] & ~written | DATAIN & written;
    DATAOUT <= WREN ? DATAOUT + 16'h9d6b : words[ADDRESS];
  end
endmodule
