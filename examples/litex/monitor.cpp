// Clocks the SoC of simulate.py, and decodes one frame from its DVI symbols once it has drawn.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "Vsoc.h"

// The two control bits of a symbol in blanking, or -1 for a pixel's.
static int control(unsigned symbol) {
    const unsigned codes[] = {0x354, 0x0ab, 0x154, 0x2ab};
    for (int bits = 0; bits < 4; bits++) {
        if (symbol == codes[bits]) return bits;
    }
    return -1;
}

static uint8_t level(unsigned symbol) {
    const unsigned data = (symbol & 0x200 ? ~symbol : symbol) & 0xff;
    return (data ^ data << 1) ^ (symbol & 0x100 ? 0 : 0xfe);
}

static int fail(const char *why) {
    std::fprintf(stderr, "%s\n", why);
    return 1;
}

int main(int count, char **arguments) {
    if (count != 4) return fail("usage: Vsoc BUS_HZ PIXEL_HZ PICTURE");
    const double half[] = {0.5 / std::atof(arguments[1]), 0.5 / std::atof(arguments[2])};
    double next[] = {half[0], half[1]};
    Vsoc soc;
    std::vector<uint8_t> picture;
    size_t lines = 0;
    int vsync = -1;
    bool capturing = false, was_active = false;
    while (next[0] < 2.0) {
        const int which = next[1] < next[0];
        soc.reset = next[which] < 1e-6;
        next[which] += half[which];
        (which ? soc.pixel_clk : soc.sys_clk) ^= 1;
        soc.eval();
        if (!which || !soc.pixel_clk) continue;
        if (soc.verdict == 2) return fail("the firmware reports an underrun or a bus error");

        // A frame lies between two changes of vertical sync.
        const int bits = control(soc.monitor_dvi_d0);
        if (bits < 0 && capturing) {
            for (unsigned symbol : {soc.monitor_dvi_d2, soc.monitor_dvi_d1, soc.monitor_dvi_d0}) {
                picture.push_back(level(symbol));
            }
            lines += !was_active;
        }
        was_active = bits < 0;
        if (bits < 0 || bits >> 1 == vsync) continue;
        vsync = bits >> 1;
        capturing = soc.verdict == 1;
        if (lines == 0) continue;

        std::FILE *file = std::fopen(arguments[3], "wb");
        if (!file) return fail("cannot write the picture");
        std::fprintf(file, "P6 %zu %zu 255\n", picture.size() / 3 / lines, lines);
        std::fwrite(picture.data(), 1, picture.size(), file);
        std::printf("Simulated %.1f ms. Every line came in time.\n", next[0] * 1e3);
        return std::fclose(file) != 0;
    }
    return fail("the firmware did not finish in two seconds");
}
