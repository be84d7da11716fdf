#include "core/label/blocks.h"

#include <algorithm>
#include <cstring>

#include "core/support/sort.h"

namespace islets {
namespace {

void requireInside(const BoxLayout& layout, const BoxAxes& counts, size_t elements) {
  uint64_t last = layout.first;
  for (size_t axis = 0; axis < counts.size() && last < elements; ++axis)
    last += std::min<uint64_t>(uint64_t{counts[axis] - 1} * layout.strides[axis], elements);
  require(last < elements, "a box inside its array");
}

template <size_t kSize>
void copyElements(const std::byte* source, size_t sourceStride, std::byte* target, size_t targetStride,
                  size_t count) {
  for (size_t index = 0; index < count; ++index)
    std::memmove(target + index * targetStride * kSize, source + index * sourceStride * kSize, kSize);
}

auto elementCopier(size_t size) {
  switch (size) {
    case 1: return copyElements<1>;
    case 2: return copyElements<2>;
    case 4: return copyElements<4>;
    default: return copyElements<8>;
  }
}

// Returns the bitwise OR of what it wrote.
template <size_t kWords>
uint32_t paintRow(std::span<const uint32_t> labels, std::span<const uint32_t> newLabels, uint32_t* out) {
  // Most stretches of this length hold one label, and are filled with whole vectors.
  constexpr size_t kStretch = 16;
  uint32_t painted = 0;
  const auto lookUp = [&](uint32_t label) {
    require(label < newLabels.size() / kWords, "a new label for each label");
    std::array<uint32_t, kWords> words{};
    for (size_t word = 0; word < kWords; ++word) painted |= words[word] = newLabels[label * kWords + word];
    return words;
  };
  const auto put = [out](size_t x, const std::array<uint32_t, kWords>& words) {
    for (size_t word = 0; word < kWords; ++word) out[x * kWords + word] = words[word];
  };
  size_t x = 0;
  for (; x + kStretch <= labels.size(); x += kStretch) {
    uint32_t differences = 0;
    for (size_t step = 0; step < kStretch; ++step) differences |= labels[x + step] ^ labels[x];
    if (differences == 0) {
      const auto words = lookUp(labels[x]);
      for (size_t step = 0; step < kStretch; ++step) put(x + step, words);
    } else {
      for (size_t step = 0; step < kStretch; ++step) put(x + step, lookUp(labels[x + step]));
    }
  }
  for (; x < labels.size(); ++x) put(x, lookUp(labels[x]));
  return painted;
}

}  // namespace

void copyBox(std::span<const std::byte> source, const BoxLayout& from, std::span<std::byte> target,
             const BoxLayout& to, const BoxAxes& counts, size_t elementSize) {
  if (std::find(counts.begin(), counts.end(), 0U) != counts.end()) return;
  requireInside(from, counts, source.size() / elementSize);
  requireInside(to, counts, target.size() / elementSize);
  uint64_t copied = 1;
  for (const uint32_t count : counts)
    require((copied *= count) <= std::min<uint64_t>(target.size(), UINT32_MAX), "a box that fits its target");

  const auto [depth, height, width, channels] = counts;
  const bool rowsAreWhole = channels == 1 && from.strides[2] == 1 && to.strides[2] == 1 && width > 1;
  const auto copyStrided = elementCopier(elementSize);
  for (size_t z = 0; z < depth; ++z) {
    for (size_t y = 0; y < height; ++y) {
      for (size_t channel = 0; channel < channels; ++channel) {
        const auto offsetIn = [&](const BoxLayout& box) {
          return (box.first + z * box.strides[0] + y * box.strides[1] + channel * box.strides[3]) *
                 elementSize;
        };
        const std::byte* row = source.data() + offsetIn(from);
        std::byte* out = target.data() + offsetIn(to);
        if (rowsAreWhole) {
          std::memmove(out, row, width * elementSize);
        } else {
          copyStrided(row, from.strides[2], out, to.strides[2], width);
        }
      }
    }
  }
}

void describeParts(std::span<const uint32_t> labels, Shape shape, std::span<const Totals> totals,
                   std::span<uint32_t> extents, std::span<double> sums) {
  // First pixels rise with the labels, so one cursor serves, and it can jump to the corner of each box.
  size_t pixel = 0;
  for (size_t index = 0; index < totals.size(); ++index) {
    const auto& [sum, area, min, max] = totals[index];
    pixel = std::max(pixel, shape.index(min[0], min[1], min[2]));
    while (pixel < labels.size() && labels[pixel] != index + 1) ++pixel;
    const std::array<uint32_t, kExtentFields> fields{area,   min[0], min[1], min[2],
                                                     max[0], max[1], max[2], static_cast<uint32_t>(pixel)};
    std::copy(fields.begin(), fields.end(), &extents[index * kExtentFields]);
    for (size_t axis = 0; axis < 3; ++axis) sums[3 * index + axis] = static_cast<double>(sum[axis]);
  }
}

std::vector<uint32_t> linkSides(const Context& context, std::span<const uint32_t> own,
                                std::span<const uint32_t> other, uint32_t width, uint32_t freeSteps) {
  require(width > 0 && own.size() % width == 0 && other.size() == own.size(), "two sides of one shape");
  const size_t height = own.size() / width;
  std::vector<uint64_t> pairs;
  const auto linkPixel = [&](size_t x, size_t y, uint64_t label) {
    for (size_t otherY = y - (y > 0); otherY < std::min(y + 2, height); ++otherY) {
      for (size_t otherX = x - (x > 0); otherX < std::min<size_t>(x + 2, width); ++otherX) {
        const uint32_t steps = uint32_t{otherX != x} + uint32_t{otherY != y};
        const uint32_t neighbour = other[otherY * width + otherX];
        const uint64_t pair = label << 32 | neighbour;
        if (neighbour != 0 && steps <= freeSteps && (pairs.empty() || pairs.back() != pair))
          pairs.push_back(pair);
      }
    }
  };
  for (size_t y = 0; y < height; ++y) {
    for (size_t x = 0; x < width; ++x) {
      if (own[y * width + x] != 0) linkPixel(x, y, own[y * width + x]);
    }
  }
  sortUnlessCancelled(context, std::span(pairs));
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());

  std::vector<uint32_t> labels;
  labels.reserve(2 * pairs.size());
  for (const uint64_t pair : pairs)
    labels.insert(labels.end(), {static_cast<uint32_t>(pair >> 32), static_cast<uint32_t>(pair)});
  return labels;
}

bool paintChunk(const ImageView& labels, std::span<const uint32_t> newLabels, uint32_t wordsPerLabel,
                const std::array<uint32_t, 3>& corner, Shape chunk, std::span<uint32_t> out) {
  const Shape& block = labels.shape;
  const auto [left, top, front] = corner;
  require(left < block.width && top < block.height && front < block.depth, "a chunk inside its block");
  require((wordsPerLabel == 1 || wordsPerLabel == 2) && out.size() == chunk.pixels() * wordsPerLabel,
          "room for each label of the chunk");
  const Shape inside{std::min(chunk.width, block.width - left), std::min(chunk.height, block.height - top),
                     std::min(chunk.depth, block.depth - front)};
  if (inside.pixels() < chunk.pixels()) std::fill(out.begin(), out.end(), 0);
  if (inside.pixels() == 0) return false;

  const auto samples = labels.samples<uint32_t>();
  const auto paint = wordsPerLabel == 1 ? paintRow<1> : paintRow<2>;
  uint32_t painted = 0;
  for (size_t z = 0; z < inside.depth; ++z) {
    for (size_t y = 0; y < inside.height; ++y) {
      painted |= paint(samples.subspan(block.index(left, top + y, front + z), inside.width), newLabels,
                       out.data() + chunk.index(0, y, z) * wordsPerLabel);
    }
  }
  return painted != 0;
}

}  // namespace islets
