#include "core/graph/blobs.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "core/graph/ranking.h"
#include "core/label/label.h"
#include "core/label/runs.h"
#include "core/support/sort.h"

namespace islets {
namespace {

constexpr size_t kChannels = 4;
constexpr size_t kPixelsPerRange = size_t{1} << 19;

uint32_t readColor(const uint8_t* rgba, size_t pixel) {
  const uint8_t* at = rgba + pixel * kChannels;
  return uint32_t{at[0]} << 24 | uint32_t{at[1]} << 16 | uint32_t{at[2]} << 8 | at[3];
}

template <class ColorOf>
void paint(const Context& context, std::span<uint8_t> rgba, ColorOf colorOf) {
  context.parallelRanges(rgba.size() / kChannels, kPixelsPerRange, [&](size_t begin, size_t end) {
    // Copies, which the byte stores below cannot be suspected of changing.
    const ColorOf colorAt = colorOf;
    uint8_t* at = rgba.data() + begin * kChannels;
    for (size_t pixel = begin; pixel < end; ++pixel, at += kChannels) {
      const uint32_t color = colorAt(pixel);
      at[0] = static_cast<uint8_t>(color >> 24);
      at[1] = static_cast<uint8_t>(color >> 16);
      at[2] = static_cast<uint8_t>(color >> 8);
      at[3] = static_cast<uint8_t>(color);
    }
  });
}

}  // namespace

std::vector<double> labelRgba(const Context& context, std::span<uint8_t> rgba, Shape shape,
                              uint32_t mostBlobs) {
  require(rgba.size() == shape.pixels() * kChannels, "four bytes for each pixel");
  const Criteria notBlack = Criteria::above(0, Criteria::kMean, kChannels);
  const Problem problem{Foreground(ImageView::of(rgba.data(), shape, kChannels), notBlack),
                        Neighbourhood::standard(shape.isVolume ? 6 : 4)};
  const auto labels = context.scratch<uint32_t>(shape.pixels());
  const Components found = label(context, problem, {.labels = labels.data(), .totals = true});
  if (found.count > mostBlobs) {
    throw InputError("ERR_ISLETS_TOO_LARGE", "Expected few enough blobs to fit in memory, but there are " +
                                                 std::to_string(found.count) + ". Use label");
  }

  std::vector<double> areas(found.count);
  for (size_t blob = 0; blob < areas.size(); ++blob) areas[blob] = found.totals[blob + 1].area;
  Ranking ranking = rankBySize(context, areas);
  std::vector<uint32_t> colors(areas.size() + 1);
  for (size_t blob = 0; blob < areas.size(); ++blob) colors[blob + 1] = ranking.places[blob] + 1;
  paint(context, rgba,
        [table = colors.data(), of = labels.data()](size_t pixel) { return table[of[pixel]]; });
  return std::move(ranking.sizes);
}

BlobSizes collectBlobs(const Context& context, std::span<const uint8_t> rgba) {
  // No labelling has more blobs than pixels, so its colours index a table. Any others are sorted.
  const size_t pixels = rgba.size() / kChannels;
  std::vector<uint32_t> table;
  std::vector<std::pair<uint32_t, uint32_t>> others;
  require(pixels <= kMaxPixels, "fewer pixels");
  const RunEnds ends(context, std::as_bytes(rgba.first(pixels * kChannels)),
                     {static_cast<uint32_t>(pixels), 1});
  ends.forEachRun(context, [&](const Run& run, size_t last) {
    const uint32_t color = readColor(rgba.data(), last);
    const uint32_t length = run.length();
    if (color > pixels) {
      others.emplace_back(color, length);
    } else {
      if (color >= table.size()) table.resize(size_t{color} + 1);
      table[color] += length;
    }
  });
  sortUnlessCancelled(context, std::span(others),
                      [](const auto& a, const auto& b) { return a.first < b.first; });

  BlobSizes blobs;
  const auto add = [&blobs](uint32_t id, uint32_t size) {
    if (blobs.ids.empty() || blobs.ids.back() != id) {
      blobs.ids.push_back(id);
      blobs.sizes.push_back(0);
    }
    blobs.sizes.back() += size;
  };
  for (uint32_t color = 1; color < table.size(); ++color) {
    if (table[color] > 0) add(color - 1, table[color]);
  }
  for (const auto& [color, length] : others) add(color - 1, length);
  return blobs;
}

void visualizeBlobs(const Context& context, std::span<uint8_t> rgba) {
  static constexpr std::array<uint32_t, 7> kColors{0,          0xff0000ff, 0x00ff00ff, 0x0000ffff,
                                                   0xffff00ff, 0xff00ffff, 0xffffffff};
  paint(context, rgba, [bytes = rgba.data()](size_t pixel) {
    return kColors[std::min<size_t>(readColor(bytes, pixel), kColors.size() - 1)];
  });
}

}  // namespace islets
