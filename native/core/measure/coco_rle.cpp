#include "core/measure/coco_rle.h"

namespace islets::measure {
namespace {

Scratch<uint32_t> transpose(const Context& context, const LabelImage& image) {
  // A band's rows stay in the cache while its columns are read.
  constexpr size_t kRowsPerBand = 32;
  const size_t width = image.shape.width;
  const size_t height = image.shape.height;
  auto columns = context.scratch<uint32_t>(width * height);
  context.parallelRanges(width == 0 ? 0 : height, kRowsPerBand, [&](size_t first, size_t end) {
    for (size_t x = 0; x < width; ++x) {
      for (size_t y = first; y < end; ++y) columns[x * height + y] = image.labels[y * width + x];
    }
  });
  return columns;
}

template <class Item>
void endList(ListsByLabel<Item>& lists) {
  if (lists.items.size() > UINT32_MAX) throw std::bad_alloc();
  lists.starts.push_back(static_cast<uint32_t>(lists.items.size()));
}

// Five bits a character, lowest first, in two's complement. A sixth bit says that more follow.
void appendNumber(int64_t number, std::vector<uint8_t>& text) {
  constexpr int64_t kMore = 32;
  for (bool isLast = false; !isLast; number >>= 5) {
    isLast = number >= -kMore / 2 && number < kMore / 2;
    text.push_back(static_cast<uint8_t>('0' + (number & (kMore - 1)) + (isLast ? 0 : kMore)));
  }
}

}  // namespace

ListsByLabel<uint32_t> cocoCounts(const Context& context, const LabelImage& image) {
  require(!image.shape.isVolume && image.labels.size() == image.shape.pixels(), "a 2D image");
  const auto pixels = static_cast<uint32_t>(image.shape.pixels());
  // As one long row, so that a stretch carries on from the foot of a column to the head of the next.
  const LabelRuns runs(context, {transpose(context, image).span(), {pixels, 1}, image.count});
  ListsByLabel<uint32_t> counts;
  for (uint32_t label = 1; label <= image.count; ++label) {
    context.throwIfCancelled();
    uint32_t reached = 0;
    for (const Run& run : runs.of(label)) {
      counts.items.push_back(run.begin - reached);
      counts.items.push_back(run.length());
      reached = run.end;
    }
    if (reached < pixels) counts.items.push_back(pixels - reached);
    endList(counts);
  }
  return counts;
}

ListsByLabel<uint8_t> compressCocoCounts(const ListsByLabel<uint32_t>& counts) {
  ListsByLabel<uint8_t> text;
  for (size_t list = 0; list + 1 < counts.starts.size(); ++list) {
    const size_t first = counts.starts[list];
    // From the fourth on, each count is written as its difference from the last of its kind.
    for (size_t i = first; i < counts.starts[list + 1]; ++i)
      appendNumber(int64_t{counts.items[i]} - (i - first > 2 ? counts.items[i - 2] : 0), text.items);
    endList(text);
  }
  return text;
}

}  // namespace islets::measure
