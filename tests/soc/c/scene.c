/* Writes the RGB565 rows that the firmware of examples/litex should show. */
#include <stdio.h>

#include "scene.h"

int main(void) {
    static uint32_t registers[256], rows[DESKTOP_HEIGHT][DESKTOP_PIXELS_STRIDE / 4];
    desktop_display display = desktop_open((uintptr_t)registers, (uintptr_t)rows, (uintptr_t)rows);
    FILE *file = fopen("scene.raw", "wb");
    draw_scene(&display);
    for (unsigned y = 0; y < DESKTOP_HEIGHT; y++) fwrite(rows[y], 2, DESKTOP_WIDTH, file);
    return fclose(file);
}
