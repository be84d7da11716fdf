// A tile of pixels meets the classes one at a time, so the vectors run along pixels, whatever the number of
// classes. Going from the last class to the first, one `>=` gives ties to the lower class and passes over
// NaN.

#include "core/label/argmax.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/simd/kernel.h"

namespace islets {
namespace {

constexpr size_t kScoresPerRange = size_t{1} << 20;
constexpr size_t kPlanarTile = 2048;
// Every class visits the same lines of memory, which must stay in the first-level cache.
constexpr size_t kInterleavedTile = 64;

template <class T>
struct Tile {
  const T* scores;  // Of its first pixel's first class.
  size_t pixels;
  size_t classStep;
  uint32_t classes;
  std::optional<T> nodata;
};

template <class T, class Step>
ISLETS_INLINE void findWinners(const Tile<T> tile, Step pixelStep, uint32_t* out) {
  using Limits = std::numeric_limits<T>;
  std::array<T, kPlanarTile> best;
  std::array<uint32_t, kPlanarTile> winners;
  std::fill_n(best.begin(), tile.pixels, Limits::has_infinity ? -Limits::infinity() : Limits::lowest());
  std::fill_n(winners.begin(), tile.pixels, 0);
  const bool hasNoGaps = !tile.nodata;
  const T gap = tile.nodata.value_or(0);
  for (uint32_t id = tile.classes; id-- > 0;) {
    const T* scores = tile.scores + id * tile.classStep;
    for (size_t pixel = 0; pixel < tile.pixels; ++pixel) {
      const T score = scores[pixel * pixelStep];
      const T rival = best[pixel];
      const uint32_t winner = winners[pixel];
      const bool wins = (score >= rival) & (hasNoGaps | (score != gap));
      best[pixel] = wins ? score : rival;
      winners[pixel] = wins ? id : winner;
    }
  }
  std::copy_n(winners.begin(), tile.pixels, out);
}

// Nothing, if no sample can equal it.
template <class T>
std::optional<T> asSample(std::optional<double> value) {
  using Limits = std::numeric_limits<T>;
  if (!value) return {};
  const bool fits =
      (Limits::has_infinity && std::isinf(*value)) ||
      (*value >= Limits::lowest() && *value <= Limits::max() && static_cast<T>(*value) == *value);
  return fits ? std::optional(static_cast<T>(*value)) : std::nullopt;
}

void storeIds(std::span<const uint32_t> ids, SampleType type, size_t first, std::byte* out) {
  const auto storeAs = [&]<class Id>(Id) {
    std::transform(ids.begin(), ids.end(), reinterpret_cast<Id*>(out) + first,
                   [](uint32_t id) { return static_cast<Id>(id); });
  };
  if (type == SampleType::kUint8) return storeAs(uint8_t{});
  if (type == SampleType::kUint16) return storeAs(uint16_t{});
  storeAs(uint32_t{});
}

}  // namespace

SampleType classIdType(uint32_t classes) {
  if (classes <= UINT8_MAX + 1) return SampleType::kUint8;
  return classes <= UINT16_MAX + 1 ? SampleType::kUint16 : SampleType::kUint32;
}

void argmax(const Context& context, const ImageView& scores, ScoreLayout layout, std::optional<double> nodata,
            std::span<std::byte> out) {
  const size_t pixels = scores.shape.pixels();
  const uint32_t classes = scores.channels;
  const bool isPlanar = layout == ScoreLayout::kPlanar;
  const size_t tilePixels = isPlanar ? kPlanarTile : kInterleavedTile;
  const size_t tilesPerRange = kScoresPerRange / tilePixels / classes + 1;
  context.parallelRanges(pixels, tilesPerRange * tilePixels, [&](size_t begin, size_t end) {
    std::array<uint32_t, kPlanarTile> winners;
    for (size_t first = begin; first < end; first += tilePixels) {
      const size_t count = std::min(tilePixels, end - first);
      scores.visit([&]<class T>(std::span<const T> samples) {
        const Tile<T> tile{&samples[isPlanar ? first : first * classes], count, isPlanar ? pixels : 1,
                           classes, asSample<T>(nodata)};
        runOn(context.kernel, [&] {
          if (isPlanar) return findWinners(tile, std::integral_constant<size_t, 1>{}, winners.data());
          findWinners(tile, size_t{classes}, winners.data());
        });
      });
      storeIds({winners.data(), count}, classIdType(classes), first, out.data());
    }
  });
}

}  // namespace islets
