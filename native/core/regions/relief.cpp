#include "core/regions/relief.h"

#include <limits>
#include <numeric>

#include "core/image/pixel_order.h"
#include "core/masks/binary_masks.h"
#include "core/regions/flood.h"

namespace islets {
namespace {

// Samples of 8 or 16 bits are levels already, and need no sorting.
PixelRanks findLevels(const Context& context, const ImageView& image, std::span<const uint8_t> mask) {
  return image.visit([&]<class T>(std::span<const T> samples) {
    if constexpr (sizeof(T) <= 2) {
      PixelRanks found{context.scratch<uint32_t>(samples.size()), uint32_t{1} << 8 * sizeof(T)};
      std::transform(samples.begin(), samples.end(), found.ranks.begin(),
                     [](T sample) { return static_cast<uint32_t>(sample - std::numeric_limits<T>::min()); });
      return found;
    } else {
      if (mask.empty()) return rankPixels(context, image);
      // What lies outside the mask may be NaN.
      const Scratch<T> inside = context.scratch<T>(samples.size());
      for (size_t pixel = 0; pixel < samples.size(); ++pixel)
        inside[pixel] = mask[pixel] != 0 ? samples[pixel] : 0;
      return rankPixels(context, ImageView::of(inside.data(), image.shape));
    }
  });
}

}  // namespace

Relief::Relief(const Context& context, const Terrain& terrain)
    : context_(context),
      image_(terrain.image),
      lattice_(image_.shape, offsetsOf(image_.shape, terrain.connectivity)) {
  require(image_.channels == 1, "one channel");
  const Scratch<uint8_t> mask = context.scratch<uint8_t>(terrain.mask ? image_.shape.pixels() : 0);
  if (terrain.mask) writeMask(context, *terrain.mask, Mark::kForeground, mask.span());
  const PixelRanks ranked = findLevels(context, image_, mask.span());
  const uint32_t levelCount = ranked.levels;

  examples_ = context.scratch<uint32_t>(levelCount);
  Scratch<uint32_t> starts = context.scratch<uint32_t>(size_t{levelCount} + 1);
  std::fill(starts.begin(), starts.end(), 0);
  const bool isMasked = terrain.mask.has_value();
  cells_ = lattice_.spread(context, Cell{kWall, 0}, [&](size_t pixel) {
    if (isMasked && mask[pixel] == 0) return Cell{kWall, 0};
    const uint32_t level = terrain.isInverted ? levelCount - 1 - ranked.ranks[pixel] : ranked.ranks[pixel];
    examples_[level] = static_cast<uint32_t>(pixel);
    ++starts[level + 1];
    return Cell{level, kDry};
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  queue_.emplace(context, std::move(starts));
}

bool Relief::plantSeed(uint32_t cell, uint32_t label) {
  if (cells_[cell].label != kDry) return false;
  cells_[cell].label = label;
  return queue_->offer(cell, cells_[cell].level);
}

// The water only rises, so a cell's first offer is its best, and closes it.
void Relief::floodUpTo(uint32_t level) {
  Cell* const cells = cells_.data();
  const auto isDry = [cells](uint32_t cell) { return cells[cell].label == kDry; };
  const auto waterLevel = [cells](const Arc<uint32_t>& arc) {
    return std::max(arc.key, cells[arc.to].level);
  };
  queue_->stopAfter(level);
  flood(context_, lattice_, *queue_, stepsWhere(lattice_, *queue_, isDry, cells), waterLevel,
        [=](const Arc<uint32_t>& arc) {
          cells[arc.to] = {waterLevel(arc), cells[arc.from].label};
        });
}

void Relief::writeLabels(std::span<uint32_t> labels) const {
  lattice_.forEachPixel(context_, [&](size_t pixel, size_t cell) {
    labels[pixel] = cells_[cell].label == kDry ? 0 : cells_[cell].label;
  });
}

void Relief::writeLevels(std::span<std::byte> samples) const {
  image_.visit([&]<class T>(std::span<const T> values) {
    T* const out = reinterpret_cast<T*>(samples.data());
    lattice_.forEachPixel(context_, [&](size_t pixel, size_t cell) {
      const uint32_t level = cells_[cell].level;
      out[pixel] = values[level == kWall ? pixel : examples_[level]];
    });
  });
}

}  // namespace islets
