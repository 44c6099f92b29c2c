/* Everything goes in the ROM, at the CPU's reset address. */
ENTRY(_start)
SECTIONS {
    . = 0;
    .text : { *(.start) *(.text*) *(.rodata*) *(.srodata*) }
    .data : { *(.data*) *(.sdata*) *(.bss*) *(.sbss*) }
    ASSERT(SIZEOF(.data) == 0, "start.S sets up no variables: keep them on the stack")
}
