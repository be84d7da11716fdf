#include "core/label/selection.h"

#include <cstring>
#include <string>

namespace islets {

void throwUnknownLabel(uint32_t label, size_t count) {
  throw InputError("ERR_ISLETS_STALE_LABELS", "Expected labels from 0 to " + std::to_string(count) +
                                                  ", but found " + std::to_string(label) +
                                                  ". The label image has been overwritten");
}

void relabel(const Context& context, std::span<const uint32_t> labels, std::span<const uint32_t> newLabels,
             std::span<uint32_t> out) {
  constexpr size_t kPixelsPerRange = size_t{1} << 19;
  require(!newLabels.empty() && labels.size() == out.size(), "a new label for the background");
  context.parallelRanges(labels.size(), kPixelsPerRange, [=](size_t begin, size_t end) {
    for (size_t pixel = begin; pixel < end; ++pixel) {
      const uint32_t label = labels[pixel];
      if (label >= newLabels.size()) throwUnknownLabel(label, newLabels.size() - 1);
      out[pixel] = newLabels[label];
    }
  });
}

void maskOfLabels(std::span<const uint32_t> labels, std::span<uint8_t> out) {
  std::transform(labels.begin(), labels.end(), out.begin(), [](uint32_t label) { return label != 0; });
}

Cutout::Cutout(const ImageView& labels, uint32_t label, std::array<uint32_t, 3> corner, Shape box)
    : labels_(labels.samples<uint32_t>()), shape_(labels.shape), label_(label), corner_(corner), box_(box) {
  require(labels.channels == 1 && box.pixels() > 0 && uint64_t{corner[0]} + box.width <= shape_.width &&
              uint64_t{corner[1]} + box.height <= shape_.height &&
              uint64_t{corner[2]} + box.depth <= shape_.depth,
          "a box inside the label image");
}

template <class Visit>
void Cutout::forEachPixel(Visit visit) const {
  size_t inBox = 0;
  for (uint32_t z = 0; z < box_.depth; ++z) {
    for (uint32_t y = 0; y < box_.height; ++y) {
      const size_t first = shape_.index(corner_[0], corner_[1] + y, corner_[2] + z);
      for (size_t pixel = first; pixel < first + box_.width; ++pixel, ++inBox) {
        if (labels_[pixel] == label_) visit(pixel, inBox);
      }
    }
  }
}

std::vector<uint32_t> Cutout::indices() const {
  std::vector<uint32_t> found;
  forEachPixel([&](size_t pixel, size_t) { found.push_back(static_cast<uint32_t>(pixel)); });
  return found;
}

void Cutout::mask(std::span<uint8_t> out) const {
  forEachPixel([out](size_t, size_t inBox) { out[inBox] = 1; });
}

void Cutout::crop(const ImageView& image, std::span<std::byte> out) const {
  require(image.shape == shape_, "an image of the labels' size");
  const auto* source = static_cast<const std::byte*>(image.data);
  forEachPixel([source, out, size = image.pixelSize()](size_t pixel, size_t inBox) {
    std::memcpy(&out[inBox * size], source + pixel * size, size);
  });
}

}  // namespace islets
