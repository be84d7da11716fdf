#include "core/topology/basins.h"

#include <array>
#include <bit>
#include <utility>

#include "core/grid/offsets.h"
#include "core/grid/sweep.h"
#include "core/simd/kernel.h"
#include "core/support/bits.h"
#include "core/topology/block.h"

namespace islets {
namespace {

// Of two equal keys, the first in raster order is the earlier.
void markIfEarlier(uint32_t cell, const uint32_t* other, const uint32_t* own, uint32_t* marks, size_t count) {
  if (cell < Block::kCentre) {
    for (size_t i = 0; i < count; ++i) marks[i] |= static_cast<uint32_t>(other[i] <= own[i]) << cell;
  } else {
    for (size_t i = 0; i < count; ++i) marks[i] |= static_cast<uint32_t>(other[i] < own[i]) << cell;
  }
}

// Most pixels meet just one group of earlier pixels in their block, and so only extend a component. They are
// linked to it in raster order and never sorted.
class BasinFinder {
 public:
  BasinFinder(const Context& context, std::span<const uint32_t> keys, Shape shape, uint32_t connectivity)
      : context_(context),
        keys_(keys),
        shape_(shape),
        block_(connectivity),
        links_(context.scratch<uint32_t>(keys.size())),
        criticals_(context.scratch<CriticalPixel>(keys.size() + 1)) {
    for (uint32_t cell = 0; cell < Block::kCells; ++cell) {
      const auto [x, y, z] = kBlockOffsets[cell];
      steps_[cell] = x + int64_t{shape.width} * (y + int64_t{shape.height} * z);
    }
  }

  Basins find(Border border) {
    for (size_t row = 0; row < shape_.rows(); ++row) {
      for (size_t x = 0; x < shape_.width; x += kStretch) {
        context_.throwIfCancelled();
        const size_t length = std::min(kStretch, shape_.width - x);
        markEarlierCells(row * shape_.width + x, length);
        link(row * shape_.width + x, length);
      }
    }
    numberSources();
    addPassesAtSaddles();
    if (border == Border::kOpen) addPassesToOutside();
    return std::move(basins_);
  }

 private:
  static constexpr size_t kStretch = 2048;
  // Marks a link that is a basin's number, not a pixel's index.
  static constexpr uint32_t kIsBasin = 1U << 31;

  // A pixel that meets no group of earlier pixels, as a minimum does, or several, as a saddle does.
  struct CriticalPixel {
    uint32_t pixel;
    uint32_t representatives;
  };

  void markEarlierCells(size_t first, size_t length) {
    std::fill_n(earlier_.begin(), length, 0);
    const auto compare = [&](size_t pixel, size_t other, size_t count, size_t cell) {
      if (cell == Block::kCentre) return;
      runOn(context_.kernel, [&] {
        markIfEarlier(static_cast<uint32_t>(cell), &keys_[other], &keys_[pixel], &earlier_[pixel - first],
                      count);
      });
    };
    forEachNeighbourRun(shape_, kBlockOffsets, first, first + length, compare);
  }

  void link(size_t first, size_t length) {
    runOn(context_.kernel, [&] {
      uint32_t* const links = links_.data();
      CriticalPixel* critical = criticals_.data() + criticalCount_;
      for (size_t i = 0; i < length; ++i) {
        const auto pixel = static_cast<uint32_t>(first + i);
        const uint32_t representatives = block_.representatives(earlier_[i]);
        const uint32_t next = neighbour(pixel, representatives | 1U << Block::kCells);
        // A neighbour that the scan has passed already has a link, which is a short cut.
        links[pixel] = next;
        links[pixel] = links[std::min(pixel, next)];
        *critical = {pixel, representatives};
        critical += static_cast<size_t>(!std::has_single_bit(representatives));
      }
      criticalCount_ = static_cast<size_t>(critical - criticals_.data());
    });
  }

  uint32_t neighbour(uint32_t pixel, uint32_t cells) const {
    return static_cast<uint32_t>(pixel + steps_[lowestBit(cells)]);
  }

  // Leaves only the saddles.
  void numberSources() {
    std::vector<uint32_t>& sources = basins_.sources;
    sources.resize(criticalCount_ + 2);
    size_t sourceCount = Basins::kOutside + 1;
    for (const CriticalPixel critical : criticals_.span().first(std::exchange(criticalCount_, 0))) {
      sources[sourceCount] = critical.pixel;
      criticals_[criticalCount_] = critical;
      sourceCount += static_cast<size_t>(critical.representatives == 0);
      criticalCount_ += static_cast<size_t>(critical.representatives != 0);
    }
    sources.resize(sourceCount);
    for (uint32_t basin = Basins::kOutside + 1; basin < sourceCount; ++basin)
      links_[sources[basin]] = kIsBasin | basin;
  }

  uint32_t basinOf(uint32_t pixel) {
    uint32_t end = links_[pixel];
    while (end < kIsBasin) end = links_[end];
    while (pixel < kIsBasin) pixel = std::exchange(links_[pixel], end);
    return end - kIsBasin;
  }

  void addPassesAtSaddles() {
    basins_.passes.reserve(criticalCount_ + criticalCount_ / 4);
    for (const CriticalPixel critical : criticals_.span().first(criticalCount_)) {
      context_.throwIfCancelled();
      const uint32_t own = basinOf(critical.pixel);
      for (uint32_t rest = critical.representatives & (critical.representatives - 1); rest != 0;
           rest &= rest - 1) {
        const uint32_t other = basinOf(neighbour(critical.pixel, rest));
        if (other != own) basins_.passes.push_back({critical.pixel, own, other});
      }
    }
  }

  void addPassesToOutside() {
    for (uint32_t y = 0; y < shape_.height; ++y) {
      const uint32_t stride = y == 0 || y + 1 == shape_.height || shape_.width < 2 ? 1 : shape_.width - 1;
      for (uint32_t x = 0; x < shape_.width; x += stride) {
        const auto pixel = static_cast<uint32_t>(shape_.index(x, y));
        basins_.passes.push_back({pixel, basinOf(pixel), Basins::kOutside});
      }
    }
  }

  const Context& context_;
  std::span<const uint32_t> keys_;
  Shape shape_;
  Block block_;
  std::array<int64_t, Block::kCells + 1> steps_{};  // The last stays 0: a source links to itself.
  std::array<uint32_t, kStretch> earlier_{};  // For each pixel of a stretch, the cells that enter before it.
  Scratch<uint32_t> links_;                   // An earlier pixel of the same basin.
  Scratch<CriticalPixel> criticals_;
  size_t criticalCount_ = 0;
  Basins basins_;
};

}  // namespace

Basins findBasins(const Context& context, std::span<const uint32_t> keys, Shape shape, uint32_t connectivity,
                  Border border) {
  requireConnectivity(shape, connectivity);
  require(border == Border::kClosed || !shape.isVolume, "a 2D image");
  if (keys.empty()) return {{0}, {}};
  Basins basins = BasinFinder(context, keys, shape, connectivity).find(border);
  if (basins.passes.size() > kMaxPixels)
    throw InputError("ERR_ISLETS_TOO_LARGE", "The image has too many saddles");
  return basins;
}

}  // namespace islets
