/* Has LVGL draw a screen through the flush callback, and saves LVGL's own snapshot of it. */
#include "lvgl.h"

#include "link.h"

int main(void) {
    static uint32_t part[CORE_WIDTH * 5];
    core_display display = OPEN();
    lv_init();
    lv_display_t *screen = lv_display_create(CORE_WIDTH, CORE_HEIGHT);
    lv_display_set_color_format(screen, FORMAT);
    lv_display_set_buffers(screen, part, NULL, sizeof part, LV_DISPLAY_RENDER_MODE_PARTIAL);
    lv_display_set_user_data(screen, &display);
    lv_display_set_flush_cb(screen, core_lvgl_flush);

    lv_obj_t *button = lv_button_create(lv_screen_active()), *label = lv_label_create(button);
    lv_label_set_text(label, "first");
    lv_obj_set_pos(button, 7, 5);
    lv_refr_now(screen);
    lv_label_set_text(label, "LVGL");
    lv_refr_now(screen);

    lv_draw_buf_t *snapshot = lv_snapshot_take(lv_screen_active(), LV_COLOR_FORMAT_XRGB8888);
    FILE *file = fopen("snapshot.raw", "wb");
    fwrite(snapshot->data, 4, CORE_WIDTH * CORE_HEIGHT, file);
    return fclose(file);
}
