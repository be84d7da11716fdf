#include <bit>
#include <cstring>

#include "core/simd/families.h"

namespace islets {
namespace {

struct Portable : PlainStores {
  static uint64_t packWord(const uint8_t* bytes, ByteRange range) {
    // One multiplication moves the low bits of eight bytes into the top byte.
    constexpr uint64_t kGather =
        std::endian::native == std::endian::little ? 0x0102040810204080 : 0x8040201008040201;
    uint8_t flags[kWordBits];
    for (size_t x = 0; x < kWordBits; ++x) flags[x] = range.contains(bytes[x]);
    uint64_t word = 0;
    for (size_t x = 0; x < kWordBits; x += 8) {
      uint64_t eight = 0;
      std::memcpy(&eight, flags + x, sizeof eight);
      word |= (eight * kGather >> 56) << x;
    }
    return word;
  }

  static void expandSeparate(size_t mask, const uint32_t* last, uint32_t* out) {
    expandAbutting(mask, mask & ~(mask << 1), last, out);
  }

  static void expandAbutting(size_t mask, size_t starts, const uint32_t* last, uint32_t* out) {
    if (mask == 0) return clear(out);
    for (size_t x = kGroup; x-- > 0;) {
      out[x] = *last & (0 - static_cast<uint32_t>(mask >> x & 1));
      last -= starts >> x & 1;
    }
  }
};

}  // namespace

constinit const Kernel kPortableKernel = kernelOf<Portable>("portable");

}  // namespace islets
