/* Sends each access to the test, which makes it on the simulated core. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static uint32_t load(uintptr_t address) {
    uint32_t word;
    printf("%" PRIuPTR "\n", address);
    fflush(stdout);
    if (scanf("%" SCNu32, &word) != 1) exit(1);
    return word;
}

#define CORE_LOAD(address) load(address)
#define CORE_STORE(address, word) printf("%" PRIuPTR " %" PRIu32 "\n", (uintptr_t)(address), (uint32_t)(word))
/* The simulation puts the host's memory at ROWS, and the core sees it at 0. */
#define CORE_BUS_ADDRESS(address) ((uint32_t)((address) - ROWS))
#include "core_draw.h"

#ifdef CORE_FRAMEBUFFER_OFFSET
#define OPEN() core_open(0, ROWS, ROWS + (PAGES - 1) * CORE_PICTURE_BYTES)
#else
#define OPEN() core_open(0)
#endif
