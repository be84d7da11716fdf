// Over a short distance, trying every step in vectors is quicker than an envelope's branches. Each candidate
// is one number, so that a minimum picks the nearest and also tells where it lies:
//
//   key = squared distance << 16 | (y mod 256) << 8 | (x mod 256)

#include "core/measure/expand_nearby.h"

#include <atomic>
#include <cmath>

#include "core/simd/kernel.h"

namespace islets::measure {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 17;
constexpr uint32_t kYShift = 8;
constexpr uint32_t kDistanceShift = 16;
constexpr size_t kBlock = 32;

// The offset of a pixel that has no label within reach across the layers.
constexpr int8_t kNoLabel = INT8_MIN;
constexpr size_t kMostReach = INT8_MAX;
static_assert(kNoLabel * kNoLabel == kBeyondNearby && 3 * kBeyondNearby <= UINT16_MAX);

void lookBack(const uint32_t* labels, const int8_t* before, size_t count, int8_t* __restrict offsets) {
  for (size_t x = 0; x < count; ++x) {
    const auto further = static_cast<int8_t>(before[x] - (before[x] != kNoLabel));
    offsets[x] = labels[x] == 0 ? further : int8_t{0};
  }
}

void lookAhead(const int8_t* after, size_t count, int8_t* __restrict offsets) {
  for (size_t x = 0; x < count; ++x) {
    // An offset that points back wraps round to 129 or more, and loses, but for -1, whose label is here.
    const auto ahead = static_cast<uint8_t>(after[x] + 1);
    offsets[x] = ahead < static_cast<uint8_t>(-offsets[x]) ? static_cast<int8_t>(ahead) : offsets[x];
  }
}

// For each pixel, how many layers on its column's nearest label lies. Layers are rows, or else slices.
Scratch<int8_t> offsetsAcrossLayers(const Context& context, std::span<const uint32_t> labels,
                                    size_t layerSize) {
  constexpr size_t kMostColumns = 1 << 14;
  auto offsets = context.scratch<int8_t>(labels.size());
  const size_t threads = context.threadsFor(labels.size(), kPixelsPerRange);
  const size_t grain = std::min(kMostColumns, wordsFor((layerSize + threads - 1) / threads) * kWordBits);
  context.parallelRanges(layerSize, grain, [&](size_t begin, size_t end) {
    for (size_t pixel = begin; pixel < end; ++pixel) offsets[pixel] = labels[pixel] == 0 ? kNoLabel : 0;
    size_t first = begin;
    for (; first + layerSize < labels.size(); first += layerSize) {
      context.throwIfCancelled();
      const size_t next = first + layerSize;
      runOn(context.kernel, [&] { lookBack(&labels[next], &offsets[first], end - begin, &offsets[next]); });
    }
    for (; first > begin; first -= layerSize) {
      context.throwIfCancelled();
      runOn(context.kernel, [&] { lookAhead(&offsets[first], end - begin, &offsets[first - layerSize]); });
    }
  });
  return offsets;
}

// The least key within `reach` steps of each of a block's, with the steps' cost added. It goes outwards, and
// stops once nothing farther can win. An axis that ends sooner offers its last key again.
ISLETS_INLINE void searchBlock(const uint32_t* keys, size_t stride, size_t roomBefore, size_t roomAfter,
                               size_t reach, uint32_t* out) {
  constexpr size_t kStepsBetweenTests = 4;
  uint32_t best[kBlock];
  std::copy_n(keys, kBlock, best);
  for (size_t steps = 1; steps <= reach;) {
    uint32_t worst = 0;
    for (const uint32_t key : best) worst = std::max(worst, key);
    if (worst >> kDistanceShift <= steps * steps) break;
    for (const size_t pause = std::min(steps + kStepsBetweenTests, reach + 1); steps < pause; ++steps) {
      const uint32_t* before = keys - std::min(steps, roomBefore) * stride;
      const uint32_t* after = keys + std::min(steps, roomAfter) * stride;
      const auto cost = static_cast<uint32_t>(steps * steps << kDistanceShift);
      for (size_t x = 0; x < kBlock; ++x) best[x] = std::min(best[x], std::min(before[x], after[x]) + cost);
    }
  }
  std::copy_n(best, kBlock, out);
}

// Solves a layer at a time, with one thread's working memory.
class LayerSolver {
 public:
  LayerSolver(const Context& context, const LabelImage& image, const int8_t* offsets, uint32_t limit)
      : context_(context),
        labels_(image.labels.data()),
        offsets_(offsets),
        width_(image.shape.width),
        rows_(image.shape.depth > 1 ? image.shape.height : 1),
        stride_((width_ + kBlock - 1) / kBlock * kBlock),
        limit_(std::min(limit, kBeyondNearby - 1)),
        reach_(static_cast<size_t>(std::sqrt(limit_))),
        layer_(context.scratch<uint32_t>(rows_ * stride_)),
        row_(context.scratch<uint32_t>(stride_ + 2 * kMostReach)) {
    // What lies past the end of a row stops no search, and row_ is given none of it.
    std::fill(layer_.begin(), layer_.end(), 0);
    std::fill(row_.begin(), row_.end(), kBeyondNearby << kDistanceShift);
  }

  // Whether every pixel got a label.
  bool solve(size_t layer, uint32_t* out) const {
    const size_t first = layer * rows_ * width_;
    for (size_t y = 0; y < rows_; ++y) runOn(context_.kernel, [&] { loadRow(first + y * width_, y); });
    bool isCovered = true;
    for (size_t y = 0; y < rows_; ++y) {
      context_.throwIfCancelled();
      runOn(context_.kernel, [&] {
        searchColumns(y);
        isCovered &= searchRow(first + y * width_, y, out);
      });
    }
    return isCovered;
  }

 private:
  ISLETS_INLINE void loadRow(size_t first, size_t y) const {
    const int8_t* __restrict offsets = offsets_ + first;
    uint32_t* __restrict keys = &layer_[y * stride_];
    const uint32_t yBits = uint32_t{static_cast<uint8_t>(y)} << kYShift;
    for (uint32_t x = 0, width = static_cast<uint32_t>(width_); x < width; ++x)
      keys[x] = static_cast<uint32_t>(offsets[x] * offsets[x]) << kDistanceShift | yBits | (x & UINT8_MAX);
  }

  ISLETS_INLINE void searchColumns(size_t y) const {
    uint32_t* row = &row_[kMostReach];
    const size_t reach = std::min(reach_, rows_ - 1);
    for (size_t x = 0; x < width_; x += kBlock)
      searchBlock(&layer_[y * stride_ + x], stride_, y, rows_ - 1 - y, reach, row + x);
    std::fill(row + width_, row + stride_, kBeyondNearby << kDistanceShift);
  }

  ISLETS_INLINE bool searchRow(size_t first, size_t y, uint32_t* out) const {
    const size_t reach = std::min(reach_, width_ - 1);
    const auto width = static_cast<int32_t>(width_);
    const auto layerSize = static_cast<ptrdiff_t>(rows_ * width_);
    const uint32_t limit = limit_;
    uint32_t misses = 0;
    for (size_t begin = 0; begin < width_; begin += kBlock) {
      uint32_t best[kBlock];
      searchBlock(&row_[kMostReach + begin], 1, reach, reach, reach, best);
      const auto count = static_cast<uint32_t>(std::min(kBlock, width_ - begin));
      // A pixel with no label in reach points at itself, and later takes no step across the layers.
      int32_t shifts[kBlock];
      int32_t masks[kBlock];
      int32_t hits = 0;
      for (uint32_t x = 0; x < kBlock; ++x) {
        const auto dx = static_cast<int8_t>(best[x] - static_cast<uint32_t>(begin) - x);
        const auto dy = static_cast<int8_t>((best[x] >> kYShift) - static_cast<uint32_t>(y));
        masks[x] = -int32_t{best[x] >> kDistanceShift <= limit};
        shifts[x] = static_cast<int32_t>(x) + (dx & masks[x]) + (dy & masks[x]) * width;
        hits |= masks[x];
        misses |= ~static_cast<uint32_t>(masks[x]) & uint32_t{x < count};
      }
      if (hits == 0) {
        std::fill_n(out + first + begin, count, 0);
        continue;
      }
      const uint32_t* labels = labels_ + first + begin;
      const int8_t* offsets = offsets_ + first + begin;
      for (uint32_t x = 0; x < count; ++x)
        out[first + begin + x] = labels[shifts[x] + (offsets[shifts[x]] & masks[x]) * layerSize];
    }
    return misses == 0;
  }

  const Context& context_;
  const uint32_t* labels_;
  const int8_t* offsets_;
  size_t width_;
  size_t rows_;  // In a layer.
  size_t stride_;
  uint32_t limit_;
  size_t reach_;
  Scratch<uint32_t> layer_;
  Scratch<uint32_t> row_;
};

}  // namespace

bool expandNearby(const Context& context, const LabelImage& image, uint32_t limit, std::span<uint32_t> out) {
  const Shape& shape = image.shape;
  const size_t layerSize = shape.depth > 1 ? size_t{shape.width} * shape.height : shape.width;
  const Scratch<int8_t> offsets = offsetsAcrossLayers(context, image.labels, layerSize);
  std::atomic<bool> hasGivenUp = false;
  context.parallelRanges(out.size() / layerSize, kPixelsPerRange / layerSize + 1,
                         [&](size_t begin, size_t end) {
                           const LayerSolver solver(context, image, offsets.data(), limit);
                           for (size_t layer = begin; layer < end && !hasGivenUp; ++layer) {
                             if (!solver.solve(layer, out.data()) && limit >= kBeyondNearby)
                               hasGivenUp = true;
                           }
                         });
  return !hasGivenUp;
}

}  // namespace islets::measure
