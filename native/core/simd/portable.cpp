#include <bit>
#include <cstring>

#include "core/simd/families.h"

namespace islets {
namespace {

struct Portable {
  static constexpr size_t kGroup = 8;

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

  static const uint32_t* expandGroup(unsigned mask, unsigned starts, const uint32_t* labels, uint32_t* out) {
    if (mask == 0) {
      std::fill_n(out, kGroup, 0);
      return labels;
    }
    for (size_t x = 0; x < kGroup; ++x) {
      labels += starts >> x & 1;
      out[x] = *labels & -(mask >> x & 1);
    }
    return labels;
  }
};

}  // namespace

const Kernel kPortableKernel{"portable", false, packBytesWith<Portable>, expandRunsWith<Portable>};

}  // namespace islets
