// Models of the vendors' cells, as far as the wrappers use them. Time has no unit: a PLL's
// oscillator has a half period of 10, whatever its input.

module EHXPLLL #(
    parameter FEEDBK_PATH = "", CLKI_DIV = 1, CLKFB_DIV = 1, CLKOP_ENABLE = "", CLKOP_DIV = 1, CLKOP_CPHASE = 0,
    CLKOS_ENABLE = "", CLKOS_DIV = 1, CLKOS_CPHASE = 0, CLKOS2_ENABLE = "", CLKOS2_DIV = 1, CLKOS2_CPHASE = 0
) (
    input CLKI, CLKFB, RST, STDBY, PLLWAKESYNC, PHASESEL0, PHASESEL1, PHASEDIR, PHASESTEP, PHASELOADREG,
    output CLKOP, output reg CLKOS = 1, output reg CLKOS2 = 1, output reg LOCK = 0
);
    always #(10 * CLKOS_DIV) CLKOS = !CLKOS;
    always #(10 * CLKOS2_DIV) CLKOS2 = !CLKOS2 && CLKOS2_ENABLE == "ENABLED";
    initial #1001 LOCK = 1;
endmodule

module rPLL #(parameter FCLKIN = "", IDIV_SEL = 0, FBDIV_SEL = 0, ODIV_SEL = 2, DYN_SDIV_SEL = 2, DEVICE = "") (
    input CLKIN, CLKFB, RESET, RESET_P, input [5:0] FBDSEL, IDSEL, ODSEL, input [3:0] PSDA, DUTYDA, FDLY,
    output reg CLKOUT = 1, output reg CLKOUTD = 1, output reg LOCK = 0
);
    always #(10 * ODIV_SEL) CLKOUT = !CLKOUT;
    always #(10 * ODIV_SEL * DYN_SDIV_SEL) CLKOUTD = !CLKOUTD;
    initial #1001 LOCK = 1;
endmodule

module SB_PLL40_PAD #(parameter FEEDBACK_PATH = "", DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0) (
    input PACKAGEPIN, RESETB, BYPASS, output reg PLLOUTGLOBAL = 1, output reg LOCK = 0
);
    always #(10 << DIVQ) PLLOUTGLOBAL = !PLLOUTGLOBAL;
    initial #1001 LOCK = 1;
endmodule

module CLKDIV #(parameter DIV_MODE = "2") (input HCLKIN, RESETN, CALIB, output reg CLKOUT = 0);
    integer edges = 0;
    always @(HCLKIN) if (RESETN && (edges > 0 || HCLKIN)) begin
        if (edges % (DIV_MODE - "0") == 0) CLKOUT = !CLKOUT;
        edges = edges + 1;
    end
endmodule

// Both inputs are taken as the clock rises. The first is sent while it is high.
module ddr (input clock, first, second, output reg q = 0);
    reg held = 0;
    always @(posedge clock) {held, q} <= {second, first};
    always @(negedge clock) q <= held;
endmodule

module ODDRX1F (input SCLK, RST, D0, D1, output Q);
    ddr register (SCLK, D0 && !RST, D1 && !RST, Q);
endmodule

`ifdef XILINX
module ODDR #(parameter DDR_CLK_EDGE = "") (input C, CE, R, S, D1, D2, output Q);
    ddr register (C && CE && !R && !S, D1, D2, Q);
endmodule
`else
module ODDR (input CLK, TX, D0, D1, output Q0, Q1);
    ddr register (CLK, D0, D1, Q0);
endmodule
`endif

module SB_IO #(parameter PIN_TYPE = 0) (input OUTPUT_CLK, D_OUT_0, D_OUT_1, output PACKAGE_PIN);
    ddr register (OUTPUT_CLK && PIN_TYPE[5:2] == 4'b0100, D_OUT_0, D_OUT_1, PACKAGE_PIN);
endmodule

module OSER10 (input PCLK, FCLK, RESET, D0, D1, D2, D3, D4, D5, D6, D7, D8, D9, output reg Q = 0);
    reg [9:0] taken = 0, sending = 0;
    integer place = 0;
    always @(posedge PCLK) taken <= {D9, D8, D7, D6, D5, D4, D3, D2, D1, D0};
    always @(FCLK) if (RESET) place = 0; else begin
        if (place == 0) sending = taken;
        Q <= sending[place];
        place = (place + 1) % 10;
    end
endmodule

module ELVDS_OBUF (input I, output O, OB);
    assign {O, OB} = {I, !I};
endmodule

module TLVDS_OBUF (input I, output O, OB);
    assign {O, OB} = {I, !I};
endmodule

module MMCME2_BASE #(
    parameter CLKIN1_PERIOD = 0.0, DIVCLK_DIVIDE = 1, CLKFBOUT_MULT_F = 5.0, CLKOUT0_DIVIDE_F = 1.0, CLKOUT1_DIVIDE = 1
) (
    input CLKIN1, CLKFBIN, RST, PWRDWN, output CLKFBOUT, output reg CLKOUT0 = 1, output reg CLKOUT1 = 1, output reg LOCKED = 0
);
    always #(10 * CLKOUT0_DIVIDE_F) CLKOUT0 = !CLKOUT0;
    always #(10 * CLKOUT1_DIVIDE) CLKOUT1 = !CLKOUT1;
    initial #1001 LOCKED = !RST && !PWRDWN;
endmodule

module altpll #(
    parameter intended_device_family = "", operation_mode = "", compensate_clock = "", inclk0_input_frequency = 0,
    clk0_multiply_by = 1, clk0_divide_by = 1, port_locked = "", width_clock = 6
) (input [1:0] inclk, input areset, output reg [4:0] clk = 1, output reg locked = 0);
    always #(100 * clk0_divide_by / clk0_multiply_by) clk[0] = !clk[0];
    initial #1001 locked = !areset;
endmodule

module BUFG (input I, output O);
    assign O = I;
endmodule

// D1 is sent first. Past eight bits, a master goes on with its slave's, which begin at D3.
module OSERDESE2 #(parameter DATA_RATE_OQ = "", DATA_RATE_TQ = "", DATA_WIDTH = 4, TRISTATE_WIDTH = 4, SERDES_MODE = "") (
    input CLK, CLKDIV, RST, OCE, T1, T2, T3, T4, TCE, TBYTEIN, D1, D2, D3, D4, D5, D6, D7, D8, SHIFTIN1, SHIFTIN2,
    output OQ, SHIFTOUT1, SHIFTOUT2
);
    wire works = OCE && DATA_RATE_OQ == "DDR" && DATA_RATE_TQ == "SDR" && DATA_WIDTH == 10 && TRISTATE_WIDTH == 1;
    assign {SHIFTOUT2, SHIFTOUT1} = works && SERDES_MODE == "SLAVE" ? {D4, D3} : 2'bx;
    OSER10 shifter (CLKDIV, CLK, RST || !works || SERDES_MODE != "MASTER", D1, D2, D3, D4, D5, D6, D7, D8, SHIFTIN1, SHIFTIN2, OQ);
endmodule

module OBUFDS (input I, output O, OB);
    assign {O, OB} = {I, !I};
endmodule
