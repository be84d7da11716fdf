#include "core/label/run_block.h"

#include <algorithm>
#include <cstring>

#include "core/simd/pack.h"

namespace islets {
namespace {

// Sets flags[x] to whether sample x differs from the one before it, for each x but 0.
template <class Bits>
void flagChanges(const Kernel& kernel, const std::byte* samples, size_t count, uint8_t* flags) {
  runOn(kernel, [=] {
    // Copies, which the byte stores cannot be suspected of changing.
    const std::byte* const source = samples;
    uint8_t* const changes = flags + 1;
    const auto at = [source](size_t x) {
      Bits bits = 0;
      std::memcpy(&bits, source + x * sizeof bits, sizeof bits);
      return bits;
    };
    const size_t pairs = count - 1;
    size_t first = 0;
    for (; first + kCacheLineBytes <= pairs; first += kCacheLineBytes) {
      // The next block then arrives while the runs of this one are handled.
      for (size_t line = 0; line < sizeof(Bits); ++line)
        prefetch(source, (first + RunBlock::kMostPixels) * sizeof(Bits) + line * kCacheLineBytes);
      std::array<uint8_t, kCacheLineBytes> group;
      for (size_t x = 0; x < group.size(); ++x) group[x] = at(first + x) != at(first + x + 1);
      std::memcpy(changes + first, group.data(), group.size());
    }
    for (size_t x = first; x < pairs; ++x) changes[x] = at(x) != at(x + 1);
  });
}

void flagChanges(const Kernel& kernel, const ImageView& image, size_t first, size_t count, uint8_t* flags) {
  const size_t size = sampleSize(image.type);
  const std::byte* samples = static_cast<const std::byte*>(image.data) + first * size;
  switch (size) {
    case 1: return flagChanges<uint8_t>(kernel, samples, count, flags);
    case 2: return flagChanges<uint16_t>(kernel, samples, count, flags);
    case 4: return flagChanges<uint32_t>(kernel, samples, count, flags);
    default: return flagChanges<uint64_t>(kernel, samples, count, flags);
  }
}

}  // namespace

RunBlock::RunBlock(const Context& context, std::span<const ImageView> images)
    : context_(context), images_(images), shape_(images.front().shape) {
  for (const ImageView& image : images)
    require(image.channels == 1 && image.shape.pixels() == shape_.pixels(), "one label for each pixel");
  std::fill_n(labels_.begin(), kBeforeLabels, 0);
}

void RunBlock::readEach(size_t begin, size_t end, FunctionRef<void()> visit) {
  for (first_ = begin; first_ < end; first_ += length_) {
    context_.throwIfCancelled();
    length_ = std::min(kMostPixels, end - first_);
    findStarts();
    visit();
  }
}

void RunBlock::findStarts() {
  const Kernel& kernel = context_.kernel;
  const size_t words = wordsFor(length_);
  const size_t width = shape_.width;
  alignas(64) std::array<uint8_t, kMostPixels> flags;
  Bits changes;
  startBits_ = {};
  for (const ImageView& image : images_) {
    flagChanges(kernel, image, first_, length_, flags.data());
    flags[0] = 1;
    for (size_t rowStart = width - first_ % width; rowStart < length_; rowStart += width) flags[rowStart] = 1;
    kernel.packBytes(flags.data(), length_, kNonZeroBytes, changes.data());
    for (size_t word = 0; word < words; ++word) startBits_[word] |= changes[word];
  }
  runCount_ = runOn(kernel, [this, words] {
    uint16_t* next = starts_.data();
    for (size_t word = 0; word < words; ++word) {
      next = appendSetBits<kListedAtOnce>(startBits_[word], next, [word](uint64_t rest) {
        return static_cast<uint16_t>(word * kWordBits + lowestBit(rest));
      });
    }
    return static_cast<size_t>(next - starts_.data());
  });
  starts_[runCount_] = static_cast<uint16_t>(length_);
}

void RunBlock::write(std::span<uint32_t> image) {
  const size_t words = wordsFor(length_);
  Bits everyPixel{};
  std::fill_n(everyPixel.begin(), words, kAllBits);
  everyPixel[words - 1] = lastWordBits(length_);
  const RunRows row{everyPixel.data(), startBits_.data(), labels().data() - 1, length_, words, 1, true};
  context_.kernel.expandRuns(row, false, &image[first_]);
}

void RunBlock::addTo(Totals* totals) {
  const uint32_t* const runLabels = labels().data();
  const uint16_t* const starts = starts_.data();
  std::array<uint32_t, kMostPixels> kept;
  std::array<uint16_t, 2 * kMostPixels> edges;
  const size_t firstRow = first_ / shape_.width;
  auto x = static_cast<uint32_t>(first_ % shape_.width);
  auto y = static_cast<uint32_t>(firstRow % shape_.height);
  auto z = static_cast<uint32_t>(firstRow / shape_.height);
  for (size_t run = 0; run < runCount_; x = 0) {
    const size_t rowStart = starts[run];
    const size_t rowEnd = std::min(length_, rowStart + (shape_.width - x));
    size_t left = run;
    // The background is left out with no branch: the next run overwrites it.
    size_t count = 0;
    for (; starts[run] < rowEnd; ++run) {
      kept[count] = runLabels[run];
      edges[2 * count] = static_cast<uint16_t>(starts[run] - rowStart);
      edges[2 * count + 1] = static_cast<uint16_t>(starts[run + 1] - rowStart);
      count += runLabels[run] != 0;
    }
    context_.kernel.sumRuns({kept.data(), edges.data(), count, x, y, z}, totals);
    if (count < run - left) {
      size_t right = run - 1;
      while (runLabels[left] != 0) ++left;
      while (runLabels[right] != 0) --right;
      totals[0].addRun(static_cast<uint32_t>(x + starts[left] - rowStart),
                       static_cast<uint32_t>(x + starts[right + 1] - rowStart - 1), y, z);
    }
    if (++y < shape_.height) continue;
    y = 0;
    ++z;
  }
}

}  // namespace islets
