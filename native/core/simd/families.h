#pragma once

#include <algorithm>

#include "core/simd/kernel.h"

namespace islets {

extern const Kernel kPortableKernel;
#if defined(ISLETS_X64)
extern const Kernel kAvx2Kernel;
#elif defined(ISLETS_ARM64)
extern const Kernel kNeonKernel;
#endif

// The row loops, written once. A family supplies the work on whole words and groups:
//   static uint64_t packWord(const uint8_t* bytes, ByteRange range)   for 64 bytes
//   static const uint32_t* expandGroup(unsigned mask, unsigned starts, const uint32_t* labels, uint32_t* out)
//     for kGroup pixels; returns `labels` moved on by the number of starts

template <class Family>
ISLETS_INLINE void packBytesWith(const uint8_t* bytes, size_t count, ByteRange range, uint64_t* words) {
  const size_t whole = count / kWordBits;
  const size_t rest = count % kWordBits;
  for (size_t word = 0; word < whole; ++word) words[word] = Family::packWord(bytes + word * kWordBits, range);
  if (rest == 0) return;
  if (whole > 0) {
    words[whole] = Family::packWord(bytes + count - kWordBits, range) >> (kWordBits - rest);
  } else {
    uint8_t padded[kWordBits] = {};
    std::copy_n(bytes, rest, padded);
    words[0] = Family::packWord(padded, range) & lastWordBits(rest);
  }
}

template <class Family>
ISLETS_INLINE void expandRunsWith(const uint64_t* masks, const uint64_t* allStarts, const uint32_t* labels,
                                  size_t count, uint32_t* out) {
  constexpr size_t kGroup = Family::kGroup;
  constexpr unsigned kGroupBits = (1U << kGroup) - 1;
  uint64_t mask = 0;
  uint64_t starts = 0;
  const auto expandGroups = [&](size_t groups) {
    for (size_t group = 0; group < groups; ++group, out += kGroup, mask >>= kGroup, starts >>= kGroup) {
      labels = Family::expandGroup(mask & kGroupBits, starts & kGroupBits, labels, out);
    }
  };
  for (; count >= kWordBits; count -= kWordBits) {
    mask = *masks++;
    starts = *allStarts++;
    expandGroups(kWordBits / kGroup);
  }
  if (count == 0) return;
  mask = *masks;
  starts = *allStarts;
  expandGroups(count / kGroup);
  for (size_t x = 0; x < count % kGroup; ++x) {
    labels += starts >> x & 1;
    out[x] = *labels & -static_cast<uint32_t>(mask >> x & 1);
  }
}

}  // namespace islets
