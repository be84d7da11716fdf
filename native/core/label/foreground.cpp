#include "core/label/foreground.h"

namespace islets {

void Foreground::snapshot(const Context& context) {
  const size_t pixels = shape().pixels();
  auto bits = context.scratch<uint64_t>(wordsFor(pixels) + 1);
  criteria_.pack(context.kernel, image_, 0, pixels, bits.data());
  bits[wordsFor(pixels)] = 0;
  snapshot_ = std::make_shared<const Scratch<uint64_t>>(std::move(bits));
  image_.data = nullptr;
}

void Foreground::pack(const Kernel& kernel, size_t first, size_t count, uint64_t* words) const {
  if (!snapshot_) return criteria_.pack(kernel, image_, first, count, words);
  if (count == 0) return;
  const ShiftedWords packed(snapshot_->data(), static_cast<int64_t>(first));
  for (size_t word = 0; word < wordsFor(count); ++word) words[word] = packed[word];
  words[wordsFor(count) - 1] &= lastWordBits(count);
}

}  // namespace islets
