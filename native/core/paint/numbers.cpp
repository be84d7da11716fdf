#include "core/paint/numbers.h"

#include <algorithm>
#include <limits>
#include <string>
#include <vector>

#include "core/support/hash_index.h"

namespace islets {
namespace {

constexpr size_t kDigitWidth = 5;
constexpr size_t kDigitHeight = 7;
constexpr uint8_t kDigits[10][kDigitHeight] = {
    {0b01110, 0b10001, 0b10001, 0b10001, 0b10001, 0b10001, 0b01110},
    {0b00100, 0b01100, 0b00100, 0b00100, 0b00100, 0b00100, 0b01110},
    {0b01110, 0b10001, 0b00001, 0b00010, 0b00100, 0b01000, 0b11111},
    {0b11110, 0b00001, 0b00001, 0b01110, 0b00001, 0b00001, 0b11110},
    {0b00010, 0b00110, 0b01010, 0b10010, 0b11111, 0b00010, 0b00010},
    {0b11111, 0b10000, 0b11110, 0b00001, 0b00001, 0b10001, 0b01110},
    {0b00110, 0b01000, 0b10000, 0b11110, 0b10001, 0b10001, 0b01110},
    {0b11111, 0b00001, 0b00010, 0b00100, 0b00100, 0b01000, 0b01000},
    {0b01110, 0b10001, 0b10001, 0b01110, 0b10001, 0b10001, 0b01110},
    {0b01110, 0b10001, 0b10001, 0b01111, 0b00001, 0b00010, 0b01100},
};

// Where a label is written: of its deepest pixels, the one nearest to their mean.
struct Anchor {
  uint32_t label = 0;
  uint32_t depth = 0;
  double ties = 0;
  double sumX = 0;
  double sumY = 0;
  double offCentre = std::numeric_limits<double>::infinity();
  size_t x = 0;
  size_t y = 0;
};

// Calls visit(x, y, index) for each labelled pixel.
template <class Visitor>
void forEachLabelled(const Context& context, const Canvas& canvas, Visitor visit) {
  for (size_t y = 0, index = 0; y < canvas.height; ++y) {
    context.throwIfCancelled();
    for (size_t x = 0; x < canvas.width; ++x, ++index) {
      if (canvas.labels[index] != 0) visit(x, y, index);
    }
  }
}

// The city-block distance to the outline, in two sweeps (Rosenfeld and Pfaltz, 1966).
Scratch<uint32_t> depthsInside(const Context& context, const Canvas& canvas) {
  auto depths = context.scratch<uint32_t>(canvas.pixels());
  std::fill(depths.begin(), depths.end(), 0);
  forEachLabelled(context, canvas, [&](size_t x, size_t y, size_t index) {
    if (!canvas.isOnOutline(x, y))
      depths[index] = 1 + std::min(depths[index - 1], depths[index - canvas.width]);
  });
  for (size_t index = canvas.pixels(); index-- > 0;) {
    if (depths[index] == 0) continue;
    depths[index] = std::min(depths[index], 1 + std::min(depths[index + 1], depths[index + canvas.width]));
  }
  return depths;
}

// The deepest come first.
std::vector<Anchor> findAnchors(const Context& context, const Canvas& canvas) {
  const auto depths = depthsInside(context, canvas);
  std::vector<Anchor> anchors;
  HashIndex places(context);
  size_t place = 0;
  const auto anchorAt = [&](size_t index) -> Anchor& {
    const uint32_t label = canvas.labels[index];
    if (anchors.empty() || anchors[place].label != label) {
      place = places.numberOf(label, [&](uint32_t known) { return anchors[known].label; });
      if (place == anchors.size()) anchors.push_back({label});
    }
    return anchors[place];
  };
  forEachLabelled(context, canvas, [&](size_t x, size_t y, size_t index) {
    Anchor& anchor = anchorAt(index);
    if (depths[index] < anchor.depth) return;
    if (depths[index] > anchor.depth) anchor = {anchor.label, depths[index]};
    anchor.ties += 1;
    anchor.sumX += static_cast<double>(x);
    anchor.sumY += static_cast<double>(y);
  });
  forEachLabelled(context, canvas, [&](size_t x, size_t y, size_t index) {
    Anchor& anchor = anchorAt(index);
    if (depths[index] != anchor.depth) return;
    const double across = static_cast<double>(x) - anchor.sumX / anchor.ties;
    const double down = static_cast<double>(y) - anchor.sumY / anchor.ties;
    const double offCentre = across * across + down * down;
    if (offCentre >= anchor.offCentre) return;
    anchor.offCentre = offCentre;
    anchor.x = x;
    anchor.y = y;
  });
  std::sort(anchors.begin(), anchors.end(), [](const Anchor& a, const Anchor& b) {
    return a.depth != b.depth ? a.depth > b.depth : a.label < b.label;
  });
  return anchors;
}

// Fills a square of `side` pixels for each dot of the text.
void drawDots(const Canvas& canvas, const std::string& text, size_t corner, size_t scale, size_t side,
              Rgb colour) {
  for (const char digit : text) {
    for (size_t dot = 0; dot < kDigitWidth * kDigitHeight; ++dot) {
      const size_t row = dot / kDigitWidth;
      const size_t column = dot % kDigitWidth;
      if (((kDigits[digit - '0'][row] >> (kDigitWidth - 1 - column)) & 1) == 0) continue;
      const size_t first = corner + (row * canvas.width + column) * scale;
      for (size_t y = 0; y < side; ++y) {
        for (size_t x = 0; x < side; ++x) canvas.set(first + y * canvas.width + x, colour);
      }
    }
    corner += (kDigitWidth + 1) * scale;
  }
}

// Marks a box as taken, unless a part of it already is.
bool claim(uint8_t* corner, size_t stride, size_t width, size_t height) {
  for (size_t y = 0; y < height; ++y) {
    const uint8_t* row = corner + y * stride;
    if (std::find(row, row + width, 1) != row + width) return false;
  }
  for (size_t y = 0; y < height; ++y) std::fill_n(corner + y * stride, width, uint8_t{1});
  return true;
}

}  // namespace

void drawNumbers(const Context& context, const Canvas& canvas, size_t scale) {
  const auto taken = context.scratch<uint8_t>(canvas.pixels());
  std::fill(taken.begin(), taken.end(), uint8_t{0});
  // A black rim keeps white digits legible on any colour.
  const size_t rim = (scale + 1) / 2;
  for (const Anchor& anchor : findAnchors(context, canvas)) {
    context.throwIfCancelled();
    const std::string text = std::to_string(anchor.label);
    const size_t width = (text.size() * (kDigitWidth + 1) - 1) * scale + 2 * rim;
    const size_t height = kDigitHeight * scale + 2 * rim;
    if (width > canvas.width || height > canvas.height) continue;
    const size_t left = std::min(anchor.x - std::min(anchor.x, width / 2), canvas.width - width);
    const size_t top = std::min(anchor.y - std::min(anchor.y, height / 2), canvas.height - height);
    const size_t corner = top * canvas.width + left;
    if (!claim(&taken[corner], canvas.width, width, height)) continue;
    drawDots(canvas, text, corner, scale, scale + 2 * rim, {0, 0, 0});
    drawDots(canvas, text, corner + rim * (canvas.width + 1), scale, scale, {255, 255, 255});
  }
}

}  // namespace islets
