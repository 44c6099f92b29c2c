# Stands in for Vivado and Quartus: takes a slack and a script, and runs the script with the commands
# that it uses. A pin must belong to a port of the wrapper.
lassign $argv slack script
set name [file rootname $script]

proc put {path text} { set file [open $path w]; puts -nonewline $file $text; close $file }
proc get {path} { set file [open $path]; set text [read $file]; close $file; return $text }
proc port {pin} {
    regexp {^\w+} $pin stem
    if {![regexp "put +wire \[^/\]*\\m$stem\\M" [get ${::name}_top.v]]} { error "no port $pin" }
}
foreach command {
    synth_design opt_design place_design route_design report_utilization report_timing_summary set_property
    current_design create_clock set_false_path load_package project_close set_instance_assignment
    derive_pll_clocks derive_clock_uncertainty
} { proc $command args {} }

proc read_verilog {files} { foreach file $files { get $file } }
proc read_xdc {file} { source $file }
proc get_ports {pin} { port $pin }
proc get_cells args { return [lrepeat [dict get {LUT* 5 FD* 7 RAMB18* 1 RAMB36* 1} [lindex $args end end]] cell] }
proc get_timing_paths {kind} { return [dict get [list -setup $::slack -hold 0.1] $kind] }
proc get_property {property path} { return $path }
proc write_bitstream {force file} { put $file bits }

proc project_open {force project} {
    get $project.qpf
    # A settings file is Tcl, except that it may index a bus.
    eval [string map {[ \\[} [get $project.qsf]]
}
proc set_location_assignment {site to pin} { port $pin }
proc set_global_assignment {flag key value} {
    if {$key eq "SDC_FILE"} { source $value } elseif {$key eq "VERILOG_FILE"} { get $value }
}
proc execute_flow {flow} {
    put $::name.sof bits
    put $::name.fit.summary "Total combinational functions : 5 / 49,760\nDedicated logic registers : 7 / 49,760\n"
    put $::name.fit.rpt "; M9Ks    ; 3 / 182 ( 2 % ) ;\n"
    put $::name.sta.summary "Type  : Slow Model Setup 'pll|clk\[0\]'\nSlack : $::slack\n\nType  : Slow Model Hold 'clk'\nSlack : 0.1\n
Type  : Fast Model Setup 'clk'\nSlack : 30.5\n"
}
proc execute_module args { file copy {*}[lrange [lindex $args end] end-1 end] }

source $script
