/* What the firmware draws. */
#include "desktop_draw.h"

static void draw_window(const desktop_display *display, int x, int y, const char *title) {
    desktop_rectangle(display, x + 6, y + 6, 300, 160, desktop_colour(16, 32, 48));
    desktop_rectangle(display, x, y, 300, 24, desktop_colour(224, 96, 32));
    desktop_rectangle(display, x, y + 24, 300, 136, desktop_colour(240, 240, 232));
    desktop_text(display, x + 8, y + 4, title, desktop_colour(255, 255, 255));
}

static void draw_scene(const desktop_display *display) {
    uint16_t tile[32][32];
    for (int y = 0; y < (int)DESKTOP_HEIGHT; y++) {
        desktop_rectangle(display, 0, y, DESKTOP_WIDTH, 1, desktop_colour(24, 56 + y / 8, 96 + y / 5));
    }

    draw_window(display, 41, 50, "Text");
    desktop_text(display, 53, 90, "Hello from a RISC-V CPU.\n\nThis picture lives in its own\nmemory, and the core reads it\nin bursts.", 0);

    draw_window(display, 290, 240, "Blits and pixels");
    for (int y = 0; y < 32; y++) {
        for (int x = 0; x < 32; x++) tile[y][x] = (uint16_t)(x << 11 | y << 6 | (31 - x));
    }
    for (int k = 0; k < 7; k++) desktop_blit(display, 303 + 40 * k, 276, 32, 32, tile, sizeof tile[0]);
    for (int x = -136; x <= 136; x++) desktop_pixel(display, 440 + x, 388 - x * x / 280, 0);
}
