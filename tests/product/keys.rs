//! Every key of a design file, with ordinary values and those at the ends of its range.

use rowscan::design::panel::Kind;

/// Lines of `key: value | value`. Several keys, parted by spaces, may share a line.
const ANY: &str = "
version: 1
name: 'a' | 'Core_9' | 'a123456789b123456789c123456789d123456789e123456789f123456789g123'
clock: '1 kHz' | '32768' | '1 MHz' | '6 MHz' | '12 MHz' | '25.175 MHz' | '48 MHz' | '500 MHz'
board: 'icebreaker' | 'ulx3s-25f' | 'tang-nano-9k' | 'colorlight-5a-75b' | 'tang-nano-20k' | 'upduino-3' | 'basys-3' | 'de10-lite'
pins.rst: 'none'
panel.kind: 'passive' | 'storage' | 'vga' | 'hub75'
memory.kind: 'auto' | 'block' | 'spram' | 'system'
memory.stall: 0 | '20 us' | '200 us'
host.clock: '3 MHz' | '24 MHz' | '70 MHz'
pixels.format: 'mono' | 'grey2' | 'grey4' | 'rgb332' | 'rgb565' | 'rgb888' | 'index1' | 'index2' | 'index4' | 'index8'
pixels.palette: ['#fff', '#000000'] | ['#000', '#f00', '#0f0', '#ff0', '#00f', '#f0f', '#0ff', '#fff']
pixels.rotate: 0 | 90 | 180 | 270
pixels.mirror memory.packed memory.lanes_apart: true | false
pixels.buffers: 1 | 2
pixels.scale: 1 | 2 | 3 | 16
pixels.test_pattern text.colour host.interrupt host.flow_control: true | false
text.cell: '1x1' | '5x8' | '6x9' | '8x16' | '9x12' | '32x32'
text.font: 'FONTS/1x9.psf' | 'FONTS/3x5.psf' | 'FONTS/7x8.psf'
text.columns text.rows: 1 | 2 | 3 | 4 | 16 | 17 | 256
text.scale: 1 | 2 | 3 | 4096
text.spacing: 0 | 1 | 3 | 27
text.ink: 'light' | 'dark'
text.glyphs: 128 | 256
text.characters: '' | 'Ж' | 'greek' | ['latin-2', '╔']
text.blink: '1 us' | '1 ms' | '4 s'
text.erase: 'fast' | 'paced'
text.double_height: 'host' | 'pin'
text.tall_row: 0 | 1 | 2 | 254
host.bus: 'native' | 'stream' | 'uart' | 'spi' | 'wishbone' | 'axi-lite' | 'axi-stream' | '6800' | '8080'
host.protocol: 'memory' | 'terminal' | 'hd44780' | 'video'
host.baud: 50 | 250000 | 921600 | 3000000 | 6000000 | 50000000
host.sck: '100 kHz' | '1 MHz' | '3 MHz'
host.cycle: '667 ns' | '1 us' | '10 us'
host.buffer: 16 | 64 | 65536
host.escapes: 'basic' | 'vt100' | 'xterm'
host.cursor: 'underline' | 'block' | 'blinking-underline' | 'blinking-block' | 'none'
host.timing: '5V' | '3V'
host.chip: 'HD44780' | 'ST7032' | 'ST7036'
host.width: 4 | 8
host.charset: 'A00' | 'A02' | 'latin1'
host.addresses: 'linear' | 'split'";

const SIZE: &str = "
panel.width: 1 | 2 | 3 | 4 | 8 | 15 | 16 | 17 | 32 | 33 | 64 | 104 | 4096
panel.height: 1 | 2 | 3 | 4 | 8 | 9 | 16 | 17 | 32 | 33 | 64 | 255 | 256 | 4096";

const SCAN: &str = "
scan.refresh_lines scan.partial_lines: 0 | 1 | 2 | 63 | 255
scan.table: 'none' | 'rom' | 'ram'
scan.image_type: 'text' | 'photo' | 'fine_photo'
scan.ratios.text scan.ratios.line_art scan.ratios.natural_image scan.ratios.photo scan.ratios.fine_photo: [[0,1],[0,1],[0,1],[0,1]] | [[1,0],[255,255],[1,0],[1,1]]
scan.ratio_bits: 1 | 3 | 8
scan.change: 'now' | 'frame'
scan.heater scan.preempt scan.early_end scan.low_power: true | false
scan.heater_below: -127 | 0 | 30 | 124
scan.heater_hysteresis: 0 | 1 | 100
scan.temperature scan.threshold_switch scan.condition.source: 'port' | 'register'
scan.thresholds: 'a' | 'b' | 'c'
scan.more_thresholds: [] | [[-127, 0, 127]] | [[1,2,3],[2,3,4],[3,4,5],[4,5,6],[5,6,7],[6,7,8]]
scan.condition.threshold: 1 | 128 | 255
scan.condition.ratios.text scan.condition.ratios.line_art scan.condition.ratios.natural_image scan.condition.ratios.photo scan.condition.ratios.fine_photo: [[0,1],[0,1],[0,1],[0,1]] | [[1,0],[255,255],[1,0],[1,1]]
scan.thresholds_a scan.thresholds_b: [-127, 0, 127] | [24, 25, 26] | [-3, -2, -1]";

const MEMORY_LCD: &str = "
panel.model: 'LS011B7DH03' | 'LS032B7DD02'
panel.address_bits: 8 | 9 | 10
panel.line_bits: 24 | 25 | 64 | 256
panel.max_sclk: '1 kHz' | '1.1 MHz' | '5 MHz'
panel.max_frame_rate: 0.1 | 300 | '1 MHz'
panel.sclk_width panel.si_setup panel.si_hold: 0 | '1 ns' | '300 ns' | '100 us'
panel.scs_setup panel.scs_hold panel.scs_low panel.extcomin_high: 0 | '20 us' | '100 us'
panel.min_vcom_rate panel.max_vcom_rate panel.vcom_rate: 0.25 | 60 | 500 | 520 | 900 | 1000
panel.colour: true | false
panel.address_order: 'lsb' | 'msb'
panel.vcom: 'command' | 'pin'
panel.supply: '3 V' | '5 V'";

const FERROELECTRIC: &str = "
panel.model: 'FLC-640x400'
panel.data_bits: 2 | 4 | 8 | 16
panel.line_time: '1 us' | '4 us' | '150 us' | '100 ms'
panel.sync_width: '10 ns' | '170 ns' | '2 us' | '5 us'
panel.max_data_clock: '1 kHz' | '1 MHz' | '250 MHz'
panel.vsync: true | false";

const VGA: &str = "
panel.model: 'vga-640x480' | 'vga-800x600' | 'AT043TN24' | 'dvi-720x480'
panel.interface: 'analogue' | 'tft'
panel.clock_phase: 'rising' | 'falling'
panel.framing: 'both' | 'de' | 'sync'
panel.pixel_clock: '1 MHz' | '3 MHz' | '8 MHz' | '12 MHz' | '24 MHz'
panel.h_front_porch panel.h_sync panel.h_back_porch: 1 | 2 | 22 | 4096
panel.v_front_porch panel.v_sync panel.v_back_porch: 1 | 2 | 7 | 4096
panel.h_polarity panel.v_polarity: 'negative' | 'positive'
panel.colour_bits: 1 | 2 | 5 | 8";

const CHARACTER: &str = "
panel.model: 'glass-8x2' | 'glass-20x4-serial'
panel.columns: 1 | 2 | 16 | 20 | 128
panel.rows: 1 | 2 | 3 | 4 | 32
panel.cell_width: 1 | 5 | 8 | 32
panel.cell_height: 2 | 8 | 11 | 32
panel.folded: true | false
panel.segments: 'direct' | 'serial'
panel.inversion: 'frame' | 'line'
panel.frame_rate: 20 | 300 | 2000
timing.clock_cycle timing.clock_pulse timing.latch_setup: 0 | '1 us' | '1 ms'
timing.data_setup timing.data_hold timing.polarity_delay: 0 | '1 us' | '1 ms'";

const PASSIVE: &str = "
panel.model: 'KL6448' | 'stn-320x240-colour'
panel.interface: 'electrodes' | 'shift-register' | 'stn-4bit' | 'stn-8bit' | 'stn-4bit-dual' | 'stn-8bit-dual'
panel.data_bits grey.column_groups: 1 | 2 | 4 | 8
panel.supply_by_lines: [[1, 255, 15]] | [[2, 0, 0], [15, 7, 7], [4, 9, 9]]
panel.colour panel.supply_ports panel.partial_display: true | false
panel.glass: 'negative' | 'positive'
panel.voltage panel.bias panel.contrast: 0 | 15 | 255
grey.bits: 1 | 2 | 3 | 4
grey.method: 'pwm' | 'frc'
grey.group_by: 'pixel' | 'data-line'
grey.steady_extremes grey.odd_even grey.staggered grey.by_line grey.by_frame grey.uniform: true | false
grey.palette_red grey.palette_green: [0, 0, 0, 0, 15, 15, 15, 15]
grey.palette_blue: [0, 1, 14, 15]
timing.frame_rate: 10 | 300 | 1000 | 20000 | '1 MHz'
timing.oscillator: 160 | '100 kHz' | '1 MHz' | '6 MHz'
timing.divider: 1 | 2 | 3 | 15
timing.clocks_per_line: 1 | 3 | 15 | 17 | 255
timing.first_line timing.driven_lines: 0 | 1 | 2 | 15
timing.inversion_lines: 0 | 1 | 2 | 13 | 16 | 255
timing.power_up: 0 | '2 ms' | '1 s'
timing.cl2_high timing.cl2_low timing.data_setup timing.data_hold: 0 | '300 ns' | '100 us'
timing.cl1_high timing.cl_gap timing.flm_setup timing.flm_hold: 0 | '3 us' | '100 us'";

const HUB75: &str = "
panel.model: 'HUB75-32x16' | 'HUB75-64x32-FM6126A'
panel.chain: 1 | 2 | 3 | 128
panel.scan: 4 | 8 | '1/16' | 32
panel.chip: 'plain' | 'FM6126A' | 'FM6127' | 'DP3246' | 'MBI5124'
panel.multiplexing: 0 | 1 | 'Spiral' | 18
panel.band_order: '0' | '1 0' | \"0' 1 alt\"
panel.block_width: 1 | 3 | 8
panel.row_select: 'direct' | 'sm5266p' | 'sm5368' | 'abc' | 'ab'
panel.ports panel.chain_rows: 1 | 2 | 3 | 8
panel.layout: 'serpentine' | 'zigzag'
panel.corner: 'top-left' | 'bottom-right'
panel.current panel.current_budget: 0.5 | 4 | 100
panel.scan_test: 1 | '1 MHz'
panel.shift_clock: '10 kHz' | '3 MHz' | '50 MHz'
panel.blanking panel.shortest_pulse: 0 | '300 ns' | '20 us'
panel.brightness panel.max_brightness: 0 | 1 | 77 | 255
panel.frame_rate: 30 | 500 | 20000
panel.colour_order: 'rgb' | 'grb' | 'brg'
panel.clock_phase: 'rising' | 'falling'
grey.method: 'bcm' | 'pwm'
grey.bits: 1 | 3 | 8 | 10
grey.gamma: 1 | 2.2 | 4";

const RAM: &str = "
panel.model: 'ST7789-240x135' | 'GC9A01-240x240' | 'SH1106-128x64' | 'ST7565-128x64'
panel.chip: 'dcs' | 'SH1106'
panel.interface: 'spi' | '3-wire' | '8080' | 'i2c'
panel.ram_width panel.ram_height: 24 | 33 | 132 | 256 | 1024
panel.x_offset panel.y_offset: 0 | 1 | 17 | 255
panel.mirror_x panel.mirror_y panel.swap_xy panel.invert panel.te panel.backlight panel.chip_select: true | false
panel.colour_order: 'rgb' | 'bgr'
panel.glass: 'negative' | 'positive'
panel.spi_mode: 0 | 3
panel.i2c_address: 8 | 0x3d | 0x77
panel.max_sck: '1 kHz' | '3 MHz' | '250 MHz'
panel.max_scl: '1 kHz' | '400 kHz' | '1 MHz'
panel.write_cycle: 0 | '300 ns' | '100 us'
panel.cs_time: 0 | '40 ns' | '200 ns'
panel.reset_low panel.reset_wait panel.sleep_wait panel.command_wait: 0 | '50 us' | '1 ms' | '1 s'
panel.wake_period: 0 | '1 us' | '10 ms' | '60 s'
panel.brightness panel.contrast: 0 | 63 | 255
panel.init: ['8D 14', '2F'] | ['8D 14', '200 us', '2F', '1 us'] | ['2F', '11', '8D 14']";

const PAPER: &str = "
panel.model: 'ED060SC4' | 'ED047TC1'
panel.max_cl: '100 kHz' | '2 MHz' | '250 MHz'
panel.max_ckv: '10 kHz' | '200 kHz' | '10 MHz'
panel.latch_clocks: 0 | 1 | 15
panel.latch_time: 0 | '300 ns' | '10 us'
panel.drive_time: 0 | '20 us' | '1 ms'
panel.first_edge: 2 | 3 | 16
panel.max_frame_rate write.frame_rate: 85 | '2 kHz' | '1 MHz'
panel.skip_rows power.good: true | false
write.cycles: 1 | 2 | 3 | 16
write.cold: [] | [[25, 3]] | [[10, 4], [-5, 255]]
write.temperature: 'none' | 'register' | 'port'
write.waveform: 'absent.wbf'
write.moving_runs: 32 | 256 | 65536
write.refresh_after: 0 | 1 | 65535
write.idle_delay: 0 | '20 ms' | '8 s'
power.control: 'pins' | 'TPS65185'
power.vcom: -0.01 | -5.11
power.idle power.discharge power.good_wait: 0 | '1 ms' | '1 s'";

const STORAGE: &str = "
panel.model: 'smectic-720x288'
panel.shift_clock: '1 kHz' | '2 MHz' | '100 MHz'
write.cycles write.stages: 1 | 2 | 3 | 4 | 16 | 255
write.admit: 'all' | 'one'
write.idle_delay: 0 | '100 us' | '20 ms' | '2 s'
write.frequency: 10 | '20 kHz' | '1 MHz'
write.erase_frequency: 1 | '2 kHz' | '1 MHz'";

/// Values for any key that are far out of range, or of the wrong type.
pub const ABSURD: &str = "0 | -1 | 4097 | 65536 | 4294967295 | 9223372036854775807 | 1e-300 | 1e300 \
    | 0.5 | nan | inf | '' | 'é' | true | [] | [[]] | [4294967295, 1] | {} | 2000-01-01";

/// The keys that may apply to a kind of panel, each with its values.
pub fn keys(kind: Kind) -> Vec<(&'static str, Vec<&'static str>)> {
    let own: &[&str] = match kind {
        Kind::MemoryLcd => &[MEMORY_LCD, SIZE, SCAN],
        Kind::Ferroelectric => &[FERROELECTRIC, SIZE, SCAN],
        Kind::Vga | Kind::Dvi => &[VGA, SIZE],
        Kind::Character => &[CHARACTER],
        Kind::Passive => &[PASSIVE, SIZE],
        Kind::Hub75 => &[HUB75, SIZE],
        Kind::Ram => &[RAM, SIZE, SCAN],
        Kind::Storage => &[STORAGE, SIZE],
        Kind::Paper => &[PAPER, SIZE],
    };
    let lines = own.iter().chain([&ANY]).flat_map(|table| table.lines());
    let each = |(keys, values): (&'static str, &'static str)| {
        keys.split(' ')
            .map(move |key| (key, values.split(" | ").collect()))
    };
    let lines = lines.filter_map(|line| line.split_once(": "));
    lines.flat_map(each).collect()
}
