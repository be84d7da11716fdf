#include "core/image/pixel_order.h"

#include <bit>
#include <limits>
#include <numeric>
#include <vector>

#include "core/image/samples.h"
#include "core/image/value_range.h"

namespace islets {
namespace {

constexpr size_t kPiece = size_t{1} << 18;

// Calls body(begin, end) on one piece after another, and stops between them if the job is cancelled.
void inPieces(const Context& context, size_t count, FunctionRef<void(size_t, size_t)> body) {
  for (size_t begin = 0; begin < count; begin += kPiece) {
    context.throwIfCancelled();
    body(begin, std::min(count, begin + kPiece));
  }
}

void checkOrderable(const ImageView& image) {
  require(image.channels == 1, "an image of one channel");
  refuseNaN(image);
}

// An unsigned integer that compares as the sample does.
template <class T>
auto orderedBits(T sample) {
  if constexpr (std::is_floating_point_v<T>) {
    using Bits = std::conditional_t<sizeof(T) == sizeof(uint32_t), uint32_t, uint64_t>;
    constexpr Bits kSign = Bits{1} << (8 * sizeof(T) - 1);
    const Bits bits = std::bit_cast<Bits>(sample);
    return (bits & kSign) != 0 ? Bits{0} - bits : bits | kSign;  // Both zeros become kSign.
  } else {
    return static_cast<uint32_t>(int64_t{sample} - std::numeric_limits<T>::min());
  }
}

// The ordered bits of each pixel; of a double, the 32 from `shift` up.
Scratch<uint32_t> keysFromBits(const Context& context, const ImageView& image, Order order, int shift = 0) {
  auto keys = context.scratch<uint32_t>(image.shape.pixels());
  const uint32_t flip = order == Order::kDescending ? UINT32_MAX : 0;
  inPieces(context, keys.size(), [&](size_t begin, size_t end) {
    image.visit([=, out = keys.data()]<class T>(std::span<const T> samples) {
      for (size_t pixel = begin; pixel < end; ++pixel)
        out[pixel] = static_cast<uint32_t>(orderedBits(samples[pixel]) >> shift) ^ flip;
    });
  });
  return keys;
}

Scratch<uint32_t> gather(const Context& context, const Scratch<uint32_t>& values, Scratch<uint32_t> indices) {
  inPieces(context, indices.size(), [&](size_t begin, size_t end) {
    for (size_t place = begin; place < end; ++place) indices[place] = values[indices[place]];
  });
  return indices;
}

// One stable pass of a counting sort: calls move(from, to) for each item.
template <class DigitOf, class Move>
void distribute(const Context& context, size_t count, size_t digits, DigitOf digitOf, Move move) {
  std::vector<uint32_t> places(digits);
  inPieces(context, count, [=, tally = places.data()](size_t begin, size_t end) {
    for (size_t item = begin; item < end; ++item) ++tally[digitOf(item)];
  });
  std::exclusive_scan(places.begin(), places.end(), places.begin(), uint32_t{0});
  inPieces(context, count, [=, next = places.data()](size_t begin, size_t end) {
    for (size_t item = begin; item < end; ++item) move(item, next[digitOf(item)]++);
  });
}

}  // namespace

Scratch<uint32_t> pixelKeys(const Context& context, const ImageView& image, Order order) {
  if (image.type == SampleType::kFloat64) return rankPixels(context, image, order).ranks;
  checkOrderable(image);
  return keysFromBits(context, image, order);
}

PixelRanks rankPixels(const Context& context, const ImageView& image, Order order) {
  const Scratch<uint32_t> sorted = sortPixels(context, image, order);
  PixelRanks ranked{context.scratch<uint32_t>(sorted.size())};
  double previous = std::numeric_limits<double>::quiet_NaN();
  inPieces(context, sorted.size(), [&](size_t begin, size_t end) {
    for (const uint32_t pixel : sorted.span().subspan(begin, end - begin)) {
      const double value = valueAt(image, pixel);
      ranked.levels += static_cast<uint32_t>(value != previous);
      ranked.ranks[pixel] = ranked.levels - 1;
      previous = value;
    }
  });
  return ranked;
}

Scratch<uint32_t> sortPixels(const Context& context, const ImageView& image, Order order) {
  checkOrderable(image);
  Scratch<uint32_t> sorted = sortByKey(context, keysFromBits(context, image, order).span());
  if (image.type != SampleType::kFloat64) return sorted;

  // So far only the low halves are in order.
  auto highHalves = context.scratch<uint32_t>(sorted.size());
  std::copy(sorted.begin(), sorted.end(), highHalves.begin());
  highHalves = gather(context, keysFromBits(context, image, order, 32), std::move(highHalves));
  return gather(context, sorted, sortByKey(context, highHalves.span()));
}

Scratch<uint32_t> sortByKey(const Context& context, std::span<const uint32_t> keys) {
  constexpr int kDigitBits = 11;
  constexpr uint32_t kDigits = 1U << kDigitBits;
  constexpr int kMostBitsAtOnce = 16;
  const size_t count = keys.size();
  auto sorted = context.scratch<uint32_t>(count);

  // Bits in which all keys agree need no sorting.
  uint32_t varying = 0;
  for (const uint32_t key : keys) varying |= key ^ keys[0];
  const int lowest = varying == 0 ? 0 : std::countr_zero(varying);
  const int bits = static_cast<int>(std::bit_width(varying)) - lowest;

  if (bits <= (count < kDigits ? kDigitBits : kMostBitsAtOnce)) {
    const uint32_t mask = (1U << bits) - 1;
    distribute(
        context, count, size_t{mask} + 1, [=](size_t item) { return keys[item] >> lowest & mask; },
        [out = sorted.data()](size_t from, uint32_t to) { out[to] = static_cast<uint32_t>(from); });
    return sorted;
  }

  // Each key travels with its index, so that every pass reads in order.
  auto items = context.scratch<uint64_t>(count);
  auto moved = context.scratch<uint64_t>(count);
  for (size_t item = 0; item < count; ++item) items[item] = uint64_t{keys[item]} << 32 | item;
  for (int shift = 32 + lowest; shift < 32 + lowest + bits; shift += kDigitBits) {
    const uint64_t* const in = items.data();
    distribute(
        context, count, kDigits, [=](size_t item) { return in[item] >> shift & (kDigits - 1); },
        [in, out = moved.data()](size_t from, uint32_t to) { out[to] = in[from]; });
    std::swap(items, moved);
  }
  for (size_t place = 0; place < count; ++place) sorted[place] = static_cast<uint32_t>(items[place]);
  return sorted;
}

}  // namespace islets
