#include "core/measure/coco_rle.h"

#include <bit>
#include <string>

#include "core/label/selection.h"
#include "core/measure/row_flags.h"

namespace islets::measure {
namespace {

// Where a stretch of one label starts, counting down the columns.
struct Change {
  uint32_t position;
  uint32_t label;
};

// Calls visit(x, y, label), row by row, for each pixel that differs from the one before it in COCO's order.
template <class Visit>
void forEachChange(const Context& context, const LabelImage& image, Visit visit) {
  const size_t width = image.shape.width;
  const uint32_t* row = image.labels.data();
  const uint32_t* lastRow = row + image.labels.size() - width;
  for (size_t x = 0; x < width; ++x) {
    context.throwIfCancelled();
    if (x == 0 || row[x] != lastRow[x - 1]) visit(x, 0, row[x]);
  }
  const RowFlags flags(context, width);
  const auto compare = [](const uint32_t* above, size_t length, uint8_t* differs) {
    for (size_t x = 0; x < length; ++x) differs[x] = above[x] != above[x + length];
  };
  for (size_t y = 1; y < image.shape.height; ++y) {
    runOn(context.kernel, [&] { compare(row, width, flags.data()); });
    row += width;
    flags.forEachSet([&](size_t x) { visit(x, y, row[x]); });
  }
}

// A counting sort by column, which costs far less than turning the image. One more entry marks the end.
Scratch<Change> changesInOrder(const Context& context, const LabelImage& image) {
  const bool isEmpty = image.labels.empty();
  std::vector<uint32_t> cursors(isEmpty ? 0 : image.shape.width);
  if (!isEmpty) forEachChange(context, image, [&](size_t x, size_t, uint32_t) { ++cursors[x]; });
  uint32_t total = 0;
  for (uint32_t& cursor : cursors) total += std::exchange(cursor, total);

  auto changes = context.scratch<Change>(size_t{total} + 1);
  changes[total] = {static_cast<uint32_t>(image.labels.size()), 0};
  if (isEmpty) return changes;
  forEachChange(context, image, [&, height = image.shape.height](size_t x, size_t y, uint32_t label) {
    changes[cursors[x]++] = {static_cast<uint32_t>(x * height + y), label};
  });
  return changes;
}

uint32_t checkedLength(uint64_t length) {
  if (length > UINT32_MAX) throw std::bad_alloc();
  return static_cast<uint32_t>(length);
}

// Five bits a character, lowest first, in two's complement. A sixth bit says that more follow.
constexpr uint32_t kBitsPerCharacter = 5;
constexpr int64_t kMore = 1 << kBitsPerCharacter;
// From this place on, each count is written as its difference from the last of its kind.
constexpr size_t kFirstDifference = 3;

// A difference of two counts has 33 bits.
constexpr size_t kMostCharacters = 7;

// Writes kMostCharacters + 1 bytes, with no branch on the length, and returns how many of them count.
size_t spell(int64_t number, uint8_t* text) {
  const auto magnitude = static_cast<uint64_t>(number ^ (number >> 63));
  const size_t length = static_cast<size_t>(std::bit_width(2 * magnitude + 1) - 1) / kBitsPerCharacter + 1;
  // Spreads the groups of five bits out to a byte each, by halves.
  auto word = static_cast<uint64_t>(number);
  word = (word & 0xfffff) | (word >> 20 & 0xfffff) << 32;
  word = (word & 0x000003ff'000003ff) | (word >> 10 & 0x000003ff'000003ff) << 16;
  word = (word & 0x001f001f'001f001f) | (word >> 5 & 0x001f001f'001f001f) << 8;
  constexpr uint64_t kEachByte = 0x01010101'01010101;
  const uint64_t allButLast = (uint64_t{1} << 8 * (length - 1)) - 1;
  word += '0' * kEachByte + (kMore * kEachByte & allButLast);
  for (size_t byte = 0; byte < sizeof word; ++byte) text[byte] = static_cast<uint8_t>(word >> 8 * byte);
  return length;
}

// False unless the text is whole numbers, each from 0 to 2³² − 1.
bool expand(const Context& context, std::span<const uint32_t> text, std::vector<uint32_t>& counts) {
  constexpr uint32_t kMostBits = 12 * kBitsPerCharacter;
  counts.clear();
  int64_t number = 0;
  uint32_t bits = 0;
  for (const uint32_t character : text) {
    context.throwIfCancelled();
    const int64_t digit = int64_t{character} - '0';
    if (digit < 0 || digit >= 2 * kMore || bits == kMostBits) return false;
    number |= (digit & (kMore - 1)) << bits;
    bits += kBitsPerCharacter;
    if (digit >= kMore) continue;
    if (digit >= kMore / 2) number -= int64_t{1} << bits;
    if (counts.size() >= kFirstDifference) number += counts[counts.size() - 2];
    if (number < 0 || number > int64_t{UINT32_MAX}) return false;
    counts.push_back(static_cast<uint32_t>(std::exchange(number, 0)));
    bits = 0;
  }
  return bits == 0;
}

std::span<const uint32_t> checkedCounts(const Context& context, const CocoMasks& masks, size_t mask,
                                        size_t pixels, std::vector<uint32_t>& buffer) {
  const uint32_t first = masks.starts[mask];
  const uint32_t end = masks.starts[mask + 1];
  require(first <= end && end <= masks.items.size(), "lists within the items");
  const auto expected = [mask] { return "Expected rles[" + std::to_string(mask) + "].counts to "; };
  std::span<const uint32_t> counts = masks.items.subspan(first, end - first);
  if (masks.isCompressed[mask] != 0) {
    if (!expand(context, counts, buffer))
      throw InputError("ERR_ISLETS_INVALID_VALUE", expected() + "be a string of compressed COCO counts");
    counts = buffer;
  }
  uint64_t total = 0;
  for (const uint32_t count : counts) total += count;
  if (total == pixels) return counts;
  throw InputError("ERR_ISLETS_LENGTH_MISMATCH", expected() + "add up to " + std::to_string(pixels) +
                                                     " pixels, but they add up to " + std::to_string(total));
}

// Turns columns of places into rows of labels.
void transpose(const Context& context, const uint32_t* columns, Shape shape, const uint32_t* labelOfPlace,
               std::span<uint32_t> out) {
  // A band's rows stay in the cache while its columns are written.
  constexpr size_t kRowsPerBand = 16;
  const size_t width = shape.width;
  const size_t height = shape.height;
  context.parallelRanges(width == 0 ? 0 : height, kRowsPerBand, [&](size_t first, size_t end) {
    for (size_t x = 0; x < width; ++x) {
      for (size_t y = first; y < end; ++y) out[y * width + x] = labelOfPlace[columns[x * height + y]];
    }
  });
}

}  // namespace

ListsByLabel<uint32_t> cocoCounts(const Context& context, const LabelImage& image) {
  require(image.shape.depth == 1, "a 2D image");
  const Scratch<Change> changes = changesInOrder(context, image);
  const size_t stretches = changes.size() - 1;
  const uint32_t pixels = changes[stretches].position;

  struct List {
    uint32_t cursor;
    uint32_t reached;
  };
  const auto lists = context.scratch<List>(size_t{image.count} + 1);
  std::fill(lists.begin(), lists.end(), List{});
  for (const Change& change : changes.span().first(stretches)) {
    context.throwIfCancelled();
    if (change.label > image.count) throwUnknownLabel(change.label, image.count);
    lists[change.label].cursor += 2;
  }

  // Every list ends with the stretch after the component, but for that of the last pixel.
  const uint32_t lastLabel = stretches > 0 ? changes[stretches - 1].label : 0;
  ListsByLabel<uint32_t> counts{{}, context.scratch<uint32_t>(lists.size())};
  counts.starts[0] = 0;
  for (uint32_t label = 1; label <= image.count; ++label) {
    const uint32_t length = std::exchange(lists[label].cursor, counts.starts[label - 1]);
    if (length == 0) throwMissingLabel(label);
    counts.starts[label] = checkedLength(uint64_t{counts.starts[label - 1]} + length + (label != lastLabel));
  }

  counts.items = context.scratch<uint32_t>(counts.starts[image.count]);
  for (size_t stretch = 0; stretch < stretches; ++stretch) {
    context.throwIfCancelled();
    const auto [begin, label] = changes[stretch];
    if (label == 0) continue;
    List& list = lists[label];
    const uint32_t end = changes[stretch + 1].position;
    counts.items[list.cursor] = begin - list.reached;
    counts.items[list.cursor + 1] = end - begin;
    list = {list.cursor + 2, end};
  }
  for (uint32_t label = 1; label <= image.count; ++label) {
    if (label != lastLabel) counts.items[lists[label].cursor] = pixels - lists[label].reached;
  }
  return counts;
}

ListsByLabel<uint8_t> compressCocoCounts(const Context& context, const ListsByLabel<uint32_t>& counts) {
  // Only the pages that are written take memory.
  const uint64_t room = uint64_t{kMostCharacters} * counts.items.size() + 1;
  if (room > SIZE_MAX / 2) throw std::bad_alloc();
  ListsByLabel<uint8_t> text{context.scratch<uint8_t>(static_cast<size_t>(room)),
                             context.scratch<uint32_t>(counts.starts.size())};
  const uint32_t* items = counts.items.data();
  uint8_t* next = text.items.data();
  text.starts[0] = 0;
  for (size_t list = 1; list < counts.starts.size(); ++list) {
    const size_t first = counts.starts[list - 1];
    for (size_t i = first, end = counts.starts[list]; i < end; ++i) {
      context.throwIfCancelled();
      next += spell(int64_t{items[i]} - (i - first >= kFirstDifference ? items[i - 2] : 0), next);
    }
    text.starts[list] = checkedLength(static_cast<uint64_t>(next - text.items.data()));
  }
  return text;
}

std::vector<uint32_t> paintCocoMasks(const Context& context, const CocoMasks& masks, Shape shape,
                                     std::span<uint32_t> out) {
  const size_t maskCount = masks.isCompressed.size();
  require(shape.depth == 1 && masks.starts.size() == maskCount + 1, "a list for each 2D mask");
  std::vector<uint32_t> buffer;
  // A size that the counts do not bear out is refused before any memory of that size is touched.
  if (maskCount > 0) checkedCounts(context, masks, 0, out.size(), buffer);
  const auto columns = context.scratch<uint32_t>(out.size());
  std::fill(columns.begin(), columns.end(), 0);
  for (size_t mask = 0; mask < maskCount; ++mask) {
    uint32_t* next = columns.data();
    bool isInside = false;
    for (const uint32_t count : checkedCounts(context, masks, mask, out.size(), buffer)) {
      context.throwIfCancelled();
      if (std::exchange(isInside, !isInside)) std::fill_n(next, count, static_cast<uint32_t>(mask + 1));
      next += count;
    }
  }

  std::vector<uint32_t> labelOfPlace(maskCount + 1);
  for (const uint32_t place : columns) labelOfPlace[place] = place;
  std::vector<uint32_t> places{0};
  for (uint32_t& label : labelOfPlace) {
    if (label != 0) places.push_back(std::exchange(label, static_cast<uint32_t>(places.size())));
  }
  transpose(context, columns.data(), shape, labelOfPlace.data(), out);
  return places;
}

}  // namespace islets::measure
