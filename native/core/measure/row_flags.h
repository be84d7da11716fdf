#pragma once

#include <cstdint>

#include "core/simd/kernel.h"
#include "core/support/context.h"

namespace islets::measure {

// Picks a few pixels out of a row. A vectorised loop writes a byte for each, and the visit jumps from one
// that is set to the next, where a plain loop would mispredict a branch at each.
class RowFlags {
 public:
  RowFlags(const Context& context, size_t width)
      : context_(context),
        flags_(context.scratch<uint8_t>(width)),
        words_(context.scratch<uint64_t>(wordsFor(width))) {}

  uint8_t* data() const { return flags_.data(); }

  // Calls visit(x) from left to right.
  template <class Visit>
  void forEachSet(Visit visit) const {
    context_.kernel.packBytes(flags_.data(), flags_.size(), kNonZeroBytes, words_.data());
    for (size_t word = 0; word < words_.size(); ++word) {
      context_.throwIfCancelled();
      for (uint64_t bits = words_[word]; bits != 0; bits = withoutLowestBit(bits))
        visit(word * kWordBits + lowestBit(bits));
    }
  }

 private:
  const Context& context_;
  Scratch<uint8_t> flags_;
  Scratch<uint64_t> words_;
};

}  // namespace islets::measure
