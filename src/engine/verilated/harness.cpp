// Drives a Verilator model for rowscan's `Verilated` engine, whose `Api` mirrors the one below.

#include <algorithm>
#include <cstdint>
#include <vector>

#include "@MODEL@.h"
#include "verilated.h"

namespace {

// Starts no worker threads.
struct Context : VerilatedContext {
  Context() { threads(1); }
};

struct Harness {
  Context context;
  @MODEL@ top{&context};
  // The traced pins and then the wake pins, with their last values.
  std::vector<uint32_t> watched, last;
  uint32_t traced = 0;
  bool settled = false, started = false;
};

// Bits `lsb` and up of a port, which the caller masks.
inline uint32_t field(uint64_t port, unsigned lsb) { return port >> lsb; }

template <std::size_t Words> uint32_t field(const VlWide<Words> &port, unsigned lsb) {
  const unsigned word = lsb / 32;
  const uint64_t above = word + 1 < Words ? port[word + 1] : 0;
  return (above << 32 | port[word]) >> lsb % 32;
}

// Puts the low `width` bits of `value` in a port, from bit `lsb` up.
template <typename Port> void deposit(Port &port, unsigned lsb, unsigned width, uint32_t value) {
  const uint64_t mask = ((uint64_t{1} << width) - 1) << lsb;
  port = (port & ~mask) | (uint64_t{value} << lsb & mask);
}

template <std::size_t Words>
void deposit(VlWide<Words> &port, unsigned lsb, unsigned width, uint32_t value) {
  const unsigned low = std::min(width, 32 - lsb % 32);
  deposit(port[lsb / 32], lsb % 32, low, value);
  if (low < width) deposit(port[lsb / 32 + 1], 0, width - low, value >> low);
}

inline uint32_t peek(Harness *h, uint32_t pin) {
  switch (pin) {
@PEEK@  }
  return 0;
}

void settle(Harness *h) {
  if (!h->settled) h->top.eval();
  h->settled = true;
}

// Takes the values of some watched pins, and says whether any has changed.
inline bool refresh(Harness *h, size_t from, size_t to) {
  uint32_t changes = 0;
  for (size_t k = from; k < to; k++) {
    const uint32_t value = peek(h, h->watched[k]);
    changes |= value ^ h->last[k];
    h->last[k] = value;
  }
  return changes != 0;
}

Harness *create(const uint32_t *watched, uint32_t traced, uint32_t count) {
  Harness *h = new Harness;
  h->watched.assign(watched, watched + count);
  h->last.resize(count);
  h->traced = traced;
  return h;
}

void destroy(Harness *h) {
  Verilated::threadContextp(&h->context);
  h->top.final();
  delete h;
}

void set(Harness *h, uint32_t pin, uint32_t value) {
  h->settled = false;
  switch (pin) {
@POKE@  }
}

void set_reset(Harness *h, uint32_t high) {
  h->settled = false;
  @RESET@
}

uint32_t get(Harness *h, uint32_t pin) {
  settle(h);
  return peek(h, pin);
}

// Fills `trace` with at most `room` words, and leaves their number in `used`.
uint32_t run(Harness *h, uint32_t clocks, uint32_t *trace, uint32_t room, uint32_t *used) {
  uint32_t *row = trace, time = 0;
  bool woken = false;
  h->top.clk = 0;
  h->top.eval();
  for (;;) {
    woken = refresh(h, h->traced, h->watched.size()) && time > 0;
    if (refresh(h, 0, h->traced) || !h->started) {
      *row++ = time;
      row = std::copy_n(h->last.begin(), h->traced, row);
      h->started = true;
    }
    if (woken || time == clocks || row == trace + room) break;
    if (time++ > 0) {
      h->top.clk = 0;
      h->top.eval();
    }
    h->top.clk = 1;
    h->top.eval();
  }
  h->settled = true;
  *used = row - trace;
  return time;
}

struct Api {
  decltype(&::create) create = ::create;
  decltype(&::destroy) destroy = ::destroy;
  decltype(&::set) set = ::set;
  decltype(&::set_reset) set_reset = ::set_reset;
  decltype(&::get) get = ::get;
  decltype(&::run) run = ::run;
};

} // namespace

extern "C" __attribute__((visibility("default"))) const void *@MODEL@_api() {
  static const Api api;
  return &api;
}
