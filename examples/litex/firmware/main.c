/* Draws one picture in the SoC's memory while another is shown, and then flips. */
#include <generated/csr.h>
#include <generated/mem.h>

#include "scene.h"

#ifdef CSR_SDRAM_BASE
#include <generated/sdram_phy.h>
#endif

int main(void) {
#ifdef CSR_SDRAM_BASE
    sdram_dfii_control_write(DFII_CONTROL_CKE | DFII_CONTROL_ODT | DFII_CONTROL_RESET_N);
    init_sequence();
    sdram_dfii_control_write(DFII_CONTROL_SEL);
#endif
    desktop_display display = desktop_open(DESKTOP_BASE, MAIN_RAM_BASE, MAIN_RAM_BASE + DESKTOP_PICTURE_BYTES);
    /* Rows came late while the memory was being started. Forget that at a frame's start. */
    while (desktop_read(DESKTOP_BASE, DESKTOP_STATUS_OFFSET) & DESKTOP_STATUS_FLIP_PENDING_MASK) {
    }
    desktop_write(DESKTOP_BASE, DESKTOP_STATUS_OFFSET, DESKTOP_STATUS_UNDERRUN_MASK);
    draw_scene(&display);
    desktop_flip(&display);

    /* The simulation watches this register: 1 if every line has come in time, and otherwise 2. */
    uint32_t status = desktop_read(DESKTOP_BASE, DESKTOP_STATUS_OFFSET);
    ctrl_scratch_write(status & (DESKTOP_STATUS_UNDERRUN_MASK | DESKTOP_STATUS_BUS_ERROR_MASK) ? 2 : 1);
    return 0;
}
