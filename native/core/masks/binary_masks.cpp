#include "core/masks/binary_masks.h"

#include <array>
#include <cstring>

#include "core/label/label.h"

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 19;
constexpr size_t kPixelsPerBatch = 4096;

constexpr auto kBytesOfBits = [] {
  std::array<std::array<uint8_t, 8>, 256> table{};
  for (size_t bits = 0; bits < table.size(); ++bits) {
    for (size_t bit = 0; bit < 8; ++bit) table[bits][bit] = bits >> bit & 1;
  }
  return table;
}();

// Calls visit(first pixel, word) for the pixels from `begin` to `end`, 64 at a time.
template <class Visit>
void forEachWord(const Context& context, const Foreground& foreground, size_t begin, size_t end,
                 Visit visit) {
  uint64_t words[wordsFor(kPixelsPerBatch)];
  for (size_t first = begin; first < end; first += kPixelsPerBatch) {
    context.throwIfCancelled();
    const size_t count = std::min(kPixelsPerBatch, end - first);
    foreground.pack(context.kernel, first, count, words);
    for (size_t word = 0; word < wordsFor(count); ++word) visit(first + word * kWordBits, words[word]);
  }
}

Foreground atLeast(const ImageView& image, double bound) {
  return Foreground(image, Criteria::atLeast(bound));
}

void paintLabels(const Context& context, const uint32_t* labels, const uint8_t* valueOfLabel,
                 std::span<uint8_t> out) {
  context.parallelRanges(out.size(), kPixelsPerRange, [=](size_t begin, size_t end) {
    std::transform(labels + begin, labels + end, &out[begin],
                   [valueOfLabel](uint32_t label) { return valueOfLabel[label]; });
  });
}

bool touchesBorder(const Totals& component, const Shape& shape) {
  const std::array sides{shape.width, shape.height, shape.depth};
  for (size_t axis = 0; axis < (shape.depth > 1 ? 3U : 2U); ++axis) {
    if (component.min[axis] == 0 || component.max[axis] + 1 == sides[axis]) return true;
  }
  return false;
}

}  // namespace

void unpackBits(const uint64_t* words, std::span<uint8_t> out) {
  const auto unpack = [](uint64_t word, uint8_t* bytes) {
    for (size_t bit = 0; bit < kWordBits; bit += 8)
      std::memcpy(bytes + bit, kBytesOfBits[word >> bit & 0xff].data(), 8);
  };
  const size_t whole = out.size() / kWordBits;
  for (size_t word = 0; word < whole; ++word) unpack(words[word], &out[word * kWordBits]);
  if (out.size() % kWordBits == 0) return;
  uint8_t last[kWordBits];
  unpack(words[whole], last);
  std::memcpy(&out[whole * kWordBits], last, out.size() % kWordBits);
}

void writeMask(const Context& context, const Foreground& foreground, Mark mark, std::span<uint8_t> out) {
  require(out.size() == foreground.shape().pixels(), "room for each pixel");
  const uint64_t flip = mark == Mark::kBackground ? kAllBits : 0;
  context.parallelRanges(out.size(), kPixelsPerRange, [&](size_t begin, size_t end) {
    uint64_t words[wordsFor(kPixelsPerBatch)];
    for (size_t first = begin; first < end; first += kPixelsPerBatch) {
      const size_t count = std::min(kPixelsPerBatch, end - first);
      foreground.pack(context.kernel, first, count, words);
      for (size_t word = 0; word < wordsFor(count); ++word) words[word] ^= flip;
      unpackBits(words, out.subspan(first, count));
    }
  });
}

void hysteresis(const Context& context, const ImageView& image, double lower, double higher,
                std::span<uint8_t> out) {
  require(image.channels == 1 && out.size() == image.shape.pixels(), "a grey image");
  require(lower <= higher, "thresholds in order");
  const auto labels = context.scratch<uint32_t>(out.size());
  const Problem weak{atLeast(image, lower), Neighbourhood::standard(image.shape.isVolume ? 26 : 8)};
  const auto isKept = context.scratch<uint8_t>(size_t{label(context, weak, {labels.data()}).count} + 1);
  std::fill(isKept.begin(), isKept.end(), uint8_t{0});
  forEachWord(context, atLeast(image, higher), 0, out.size(), [&](size_t first, uint64_t word) {
    for (; word != 0; word &= word - 1) isKept[labels[first + lowestBit(word)]] = 1;
  });
  paintLabels(context, labels.data(), isKept.data(), out);
}

void fillHoles(const Context& context, const Foreground& foreground, const Neighbourhood& neighbourhood,
               uint32_t maxArea, std::span<uint8_t> out) {
  const Shape& shape = foreground.shape();
  writeMask(context, foreground, Mark::kBackground, out);
  const auto labels = context.scratch<uint32_t>(out.size());
  const Problem background{Foreground(ImageView::of(out.data(), shape)), neighbourhood};
  const Components gaps = label(context, background, {.labels = labels.data(), .totals = true});
  const auto isFilled = context.scratch<uint8_t>(size_t{gaps.count} + 1);
  isFilled[0] = 1;
  for (size_t gap = 1; gap < isFilled.size(); ++gap)
    isFilled[gap] = gaps.totals[gap].area <= maxArea && !touchesBorder(gaps.totals[gap], shape);
  paintLabels(context, labels.data(), isFilled.data(), out);
}

}  // namespace islets
