#include "core/label/gaps.h"

#include <functional>
#include <vector>

namespace islets {
namespace {

// How many of a word's runs are listed between one branch and the next.
constexpr size_t kStartsAtOnce = 4;

// Within a word, shifts that double do the spreading. A count carries it over from the words before.
//
//   word     ......#.....
//   owed     ##..........
//   result   ##....####..   for a gap of 3
void spreadAlongRow(const uint64_t* row, size_t width, size_t gap, bool wraps, uint64_t* out) {
  const size_t words = wordsFor(width);
  // Everything before this pixel is covered from the left.
  size_t reached = 0;
  for (size_t word = words; wraps && word-- > 0;) {
    if (row[word] == 0) continue;
    reached = std::max(word * kWordBits + highestBit(row[word]) + 1 + gap, width) - width;
    break;
  }
  const size_t boxBits = std::min(gap + 1, kWordBits);
  for (size_t word = 0; word < words; ++word) {
    const size_t x = word * kWordBits;
    uint64_t bits = row[word];
    size_t covered = 1;
    for (; 2 * covered <= boxBits; covered *= 2) bits |= bits << covered;
    bits |= bits << (boxBits - covered);
    const size_t owed = std::min(std::max(reached, x) - x, kWordBits);
    out[word] = bits | (lastWordBits(owed) & (0 - uint64_t{owed > 0}));
    const size_t reachedFromHere = x + highestBit(row[word] | 1) + 1 + gap;
    reached = row[word] != 0 ? reachedFromHere : reached;
  }
  out[words - 1] &= lastWordBits(width);
}

// Rows or slices, of `size` words each.
struct Layers {
  uint64_t* words;
  size_t size;

  uint64_t* operator[](size_t layer) const { return words + layer * size; }
  void copy(size_t layer, const uint64_t* from) const { std::copy_n(from, size, (*this)[layer]); }
  void add(size_t layer, const uint64_t* from) const {
    std::transform(from, from + size, (*this)[layer], (*this)[layer], std::bit_or());
  }
};

// Makes each layer of `out` the union of that of `in` and the `gap` before it, and spoils `in`. Cut into
// groups of gap + 1, those layers are the end of one group and the start of the next, so a running union in
// each direction serves them all (van Herk, 1992).
void spreadAcrossLayers(const Context& context, Layers in, Layers out, size_t count, size_t gap, bool wraps) {
  for (size_t layer = 0; layer < count; ++layer) {
    context.throwIfCancelled();
    out.copy(layer, in[layer]);
    if (layer % (gap + 1) != 0) out.add(layer, out[layer - 1]);
  }
  const size_t lastGroup = (count - 1) / (gap + 1) * (gap + 1);
  for (size_t layer = count; layer-- > 0;) {
    context.throwIfCancelled();
    if ((layer + 1) % (gap + 1) != 0 && layer + 1 < count) in.add(layer, in[layer + 1]);
    if (layer + gap < count) {
      out.add(layer + gap, in[layer]);
    } else if (wraps) {
      // Everything from here to the end spreads round the border.
      out.add(layer + gap - count, in[layer]);
      out.add(layer + gap - count, in[std::max(layer, lastGroup)]);
    }
  }
}

// Numbers things from 1 in the order in which they are first met.
class FirstSeen {
 public:
  FirstSeen(const Context& context, uint32_t most) : numbers_(context.scratch<uint32_t>(size_t{most} + 1)) {
    std::fill(numbers_.begin(), numbers_.end(), 0);
  }

  ISLETS_INLINE uint32_t numberOf(uint32_t thing) {
    if (numbers_[thing] == 0) {
      things_.push_back(thing);
      numbers_[thing] = count();
    }
    return numbers_[thing];
  }

  uint32_t count() const { return static_cast<uint32_t>(things_.size()); }
  std::vector<uint32_t> inOrder() && { return std::move(things_); }

 private:
  Scratch<uint32_t> numbers_;
  std::vector<uint32_t> things_;
};

// Returns, for each of the strip's components, that of `spread` which covers it.
std::vector<uint32_t> adoptWithin(const Context& context, Strip& strip, const Strip& spread) {
  FirstSeen components(context, spread.componentCount);
  runOn(context.kernel, [&] {
    const uint32_t* covering = spread.runLabels();
    uint32_t* label = strip.runLabels() + 1;
    uint32_t listed[kBlockWords * kWordBits + kStartsAtOnce];
    for (size_t block = 0; block < strip.wordCount(); block += kBlockWords) {
      context.throwIfCancelled();
      WordBlock starts;
      starts.fill(std::min(kBlockWords, strip.wordCount() - block),
                  [&](size_t word) { return strip.starts()[block + word]; });
      uint32_t* end = listed;
      starts.forEachOccupied([&](size_t word, uint64_t bits) {
        const uint64_t theirs = spread.starts()[block + word];
        const uint32_t rank = spread.rank()[block + word];
        end = appendSetBits<kStartsAtOnce>(
            bits, end, [=](uint64_t rest) { return rank + countBits(theirs & throughLowestBit(rest)); });
      });
      for (const uint32_t run : std::span(listed, end)) *label++ = components.numberOf(covering[run]);
    }
  });
  return std::move(components).inOrder();
}

}  // namespace

Foreground spreadOverGaps(const Context& context, const Problem& problem, std::span<const Strip> strips) {
  const Shape& shape = problem.shape();
  const Wrap wrap = problem.neighbourhood.wrap();
  const auto within = [](int32_t gap, uint32_t side) { return std::min<size_t>(gap, side - 1); };
  const size_t rowWords = wordsFor(shape.width);
  const size_t sliceWords = rowWords * shape.height;
  const size_t words = sliceWords * shape.depth;
  auto bits = context.scratch<uint64_t>(words + 1);
  context.parallelFor(strips.size(), [&](size_t index) {
    runOn(context.kernel, [&] {
      strips[index].forEachRow([&](const Strip::Row& row) {
        context.throwIfCancelled();
        spreadAlongRow(strips[index].mask() + row.word, shape.width, within(problem.gap.x, shape.width),
                       wrap.x, &bits[row.z * sliceWords + row.y * rowWords]);
      });
    });
  });

  const auto spreadAcross = [&](size_t stacks, size_t layers, size_t layerWords, size_t gap, bool wraps) {
    if (gap == 0) return;
    auto spread = context.scratch<uint64_t>(words + 1);
    context.parallelFor(stacks, [&](size_t stack) {
      const size_t first = stack * layers * layerWords;
      spreadAcrossLayers(context, {&bits[first], layerWords}, {&spread[first], layerWords}, layers, gap,
                         wraps);
    });
    bits = std::move(spread);
  };
  spreadAcross(shape.depth, shape.height, rowWords, within(problem.gap.y, shape.height), wrap.y);
  spreadAcross(1, shape.depth, sliceWords, within(problem.gap.z, shape.depth), wrap.z);
  bits[words] = 0;
  return Foreground::ofRows(shape, std::move(bits));
}

// A box that goes round a border may come before its pixel, so the components are numbered afresh.
Renumbering adoptComponents(const Context& context, std::span<Strip> strips, std::span<const Strip> spread,
                            const Renumbering& ofSpread) {
  std::vector<std::vector<uint32_t>> covering(strips.size());
  context.parallelFor(strips.size(), [&](size_t index) {
    covering[index] = adoptWithin(context, strips[index], spread[index]);
  });
  uint32_t parts = 0;
  for (size_t index = 0; index < strips.size(); ++index) {
    strips[index].firstComponent = parts;
    parts += strips[index].componentCount = static_cast<uint32_t>(covering[index].size());
  }
  if (ofSpread.isIdentity()) return {{}, parts};

  FirstSeen components(context, ofSpread.count);
  auto labels = context.scratch<uint32_t>(size_t{parts} + 1);
  uint32_t* label = labels.data();
  *label++ = 0;
  for (size_t index = 0; index < strips.size(); ++index) {
    context.throwIfCancelled();
    for (const uint32_t part : covering[index])
      *label++ = components.numberOf(ofSpread.labels[spread[index].firstComponent + part]);
  }
  return {std::move(labels), components.count()};
}

}  // namespace islets
