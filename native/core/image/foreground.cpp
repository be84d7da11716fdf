#include "core/image/foreground.h"

#include <algorithm>

namespace islets {
namespace {

void copyBits(const uint64_t* from, size_t firstBit, size_t count, uint64_t* words) {
  if (count == 0) return;
  const ShiftedWords packed(from, static_cast<int64_t>(firstBit));
  for (size_t word = 0; word < wordsFor(count); ++word) words[word] = packed[word];
  words[wordsFor(count) - 1] &= lastWordBits(count);
}

}  // namespace

Foreground Foreground::ofRows(Shape shape, Scratch<uint64_t> rows) {
  Foreground foreground({nullptr, SampleType::kUint8, shape});
  foreground.snapshot_ = std::make_shared<const Scratch<uint64_t>>(std::move(rows));
  foreground.rowPadding_ = wordsFor(shape.width) * kWordBits - shape.width;
  return foreground;
}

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
  copyBits(snapshot_->data(), first, count, words);
}

void Foreground::packRows(const Kernel& kernel, size_t first, size_t count, size_t rowWords,
                          uint64_t* words) const {
  // Setting a test up costs as much as a few hundred pixels, so short rows are packed together, and then
  // parted.
  constexpr size_t kLeastPackedAlone = 1024;
  constexpr size_t kPackedTogether = 4096;
  const size_t width = shape().width;
  std::fill_n(words, count * rowWords, 0);
  if (snapshot_ || width >= kLeastPackedAlone) {
    for (size_t row = 0; row < count; ++row)
      pack(kernel, (first + row) * (width + rowPadding_), width, words + row * rowWords);
    return;
  }
  uint64_t together[wordsFor(kPackedTogether) + 1] = {};
  for (size_t row = 0; row < count && width > 0;) {
    const size_t rows = std::min(count - row, kPackedTogether / width);
    pack(kernel, (first + row) * width, rows * width, together);
    for (size_t bit = 0; bit < rows * width; bit += width)
      copyBits(together, bit, width, words + row++ * rowWords);
  }
}

}  // namespace islets
