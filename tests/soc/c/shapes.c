/* Draws what `expected` in c_library.rs does. */
#include "link.h"

int main(void) {
    core_display display = OPEN();
    uint32_t white = core_colour(255, 255, 255), black = core_colour(0, 0, 0);
    uint8_t own[5][64] = {{0}};
    uint16_t chequers[4][6];
    int x, y, k;
    for (y = 0; y < 5; y++) {
        for (x = y; x < 13; x += 3) {
            for (k = 0; k < (int)CORE_BITS_PER_PIXEL; k++) {
                int bit = x * (int)CORE_BITS_PER_PIXEL + k;
                own[y][bit / 8] |= (uint8_t)((white >> k & 1) << bit % 8);
            }
        }
    }
    for (k = 0; k < 24; k++) chequers[k / 6][k % 6] = (k / 6 + k) % 2 ? 0xffff : 0;

    core_flip(&display);
    core_rectangle(&display, -5, -5, INT32_MAX, INT32_MAX, black);
    core_rectangle(&display, 3, 1, 41, 3, white);
    core_rectangle(&display, 45, 10, 100, 100, white);
    core_rectangle(&display, INT32_MIN, 0, 5, 5, white);
    core_rectangle(&display, 9, 9, -4, 2, white);
    core_pixel(&display, 33, 2, black);
    core_pixel(&display, 0, 0, white);
    core_pixel(&display, -1, 5, white);
    core_blit(&display, -2, 6, 13, 5, own, 64);
    core_blit_rgb565(&display, 43, -1, 6, 4, chequers, 12);
    core_text(&display, 13, -14, "clipped\nR\351g", white);
    core_flip(&display);
    return 0;
}
