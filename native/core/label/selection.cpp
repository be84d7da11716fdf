#include "core/label/selection.h"

#include <algorithm>
#include <cstring>
#include <string>

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 19;

// Where `Size` is a constant, each copy is one move.
template <class Size>
void copyRows(std::span<const uint32_t> labels, std::span<const std::byte> table, Size size, std::byte* out) {
  const size_t count = table.size() / size - 1;
  for (const uint32_t label : labels) {
    if (label > count) throwUnknownLabel(label, count);
    std::memcpy(out, &table[label * size], size);
    out += size;
  }
}

}  // namespace

void throwUnknownLabel(uint32_t label, size_t count) {
  throw InputError("ERR_ISLETS_STALE_LABELS", "Expected labels from 0 to " + std::to_string(count) +
                                                  ", but found " + std::to_string(label) +
                                                  ". The label image has been overwritten");
}

void lookUp(const Context& context, std::span<const uint32_t> labels, std::span<const std::byte> table,
            size_t rowSize, std::span<std::byte> out) {
  require(rowSize > 0 && table.size() >= rowSize && labels.size() * rowSize == out.size(),
          "a row for the background");
  context.parallelRanges(labels.size(), kPixelsPerRange, [=](size_t begin, size_t end) {
    const auto copy = [&](auto size) {
      copyRows(labels.subspan(begin, end - begin), table, size, &out[begin * rowSize]);
    };
    switch (rowSize) {
      case 1: return copy(std::integral_constant<size_t, 1>{});
      case 2: return copy(std::integral_constant<size_t, 2>{});
      case 3: return copy(std::integral_constant<size_t, 3>{});
      case 4: return copy(std::integral_constant<size_t, 4>{});
      default: return copy(rowSize);
    }
  });
}

void maskOfLabels(const Context& context, std::span<const uint32_t> labels, std::span<uint8_t> out) {
  context.parallelRanges(labels.size(), kPixelsPerRange, [=](size_t begin, size_t end) {
    std::transform(labels.data() + begin, labels.data() + end, &out[begin],
                   [](uint32_t label) { return label != 0; });
  });
}

}  // namespace islets
