#include <algorithm>
#include <numeric>

#include "core/masks/binary_masks.h"
#include "core/masks/borders.h"
#include "core/masks/horizon.h"
#include "core/masks/sauvola.h"
#include "test/harness.h"
#include "test/masks_support.h"

namespace islets::test {
namespace {

using Bytes = std::vector<uint8_t>;

// Checks `compute` on every awkward shape against `expected`, which sees one pixel at a time.
void compare(const char* what, FunctionRef<void(const Context&, const ImageView&, Bytes&)> compute,
             FunctionRef<bool(const Bytes&, Shape, size_t)> expected) {
  for (const Shape shape : kAwkwardShapes) {
    const Bytes image = randomBytes(shape, 0.5, 1);
    Bytes wanted(image.size());
    for (size_t pixel = 0; pixel < image.size(); ++pixel) wanted[pixel] = expected(image, shape, pixel);
    forEachContext([&](const Context& context) {
      Bytes found(image.size(), 7);
      compute(context, ImageView::of(image.data(), shape), found);
      expect(found == wanted, what);
    });
  }
}

// `otherwise` if there is no pixel there.
int valueNear(const Bytes& image, Shape shape, size_t pixel, Offset offset, int otherwise) {
  const auto from = positionOf(shape, pixel);
  const auto x = static_cast<uint32_t>(from[0] + offset.x);
  const auto y = static_cast<uint32_t>(from[1] + offset.y);
  const auto z = static_cast<uint32_t>(from[2] + offset.z);
  return x < shape.width && y < shape.height && z < shape.depth ? image[shape.index(x, y, z)] : otherwise;
}

const Test kMasks("masks: bits become bytes, to the last pixel and no further", [] {
  compare(
      "the background",
      [](const Context& context, const ImageView& image, Bytes& out) {
        writeMask(context, Foreground(image), Mark::kBackground, out);
      },
      [](const Bytes& image, Shape, size_t pixel) { return image[pixel] == 0; });
});

const Test kHoles("masks: a hole of one pixel has foreground on every face", [] {
  compare(
      "the filled mask",
      [](const Context& context, const ImageView& image, Bytes& out) {
        fillHoles(context, Foreground(image), Neighbourhood::standard(image.shape.isVolume ? 6 : 4), 1, out);
      },
      [](const Bytes& image, Shape shape, size_t pixel) {
        const std::vector<Offset> faces{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
        const auto isWall = [&](Offset face) { return valueNear(image, shape, pixel, face, 0) != 0; };
        return image[pixel] != 0 ||
               std::all_of(faces.begin(), faces.begin() + (shape.isVolume ? 6 : 4), isWall);
      });
});

const Test kBorders("masks: borders ignore neighbours outside the image", [] {
  const std::vector<Offset> offsets{{-2, 1, 0}, {1, 0, -1}, {40, 0, 0}, {INT32_MIN, 0, 0}};
  compare(
      "the borders",
      [&](const Context& context, const ImageView& image, Bytes& out) {
        findBorders(context, image, offsets, out);
      },
      [&](const Bytes& image, Shape shape, size_t pixel) {
        return std::any_of(offsets.begin(), offsets.end(), [&](Offset offset) {
          return valueNear(image, shape, pixel, offset, image[pixel]) != image[pixel];
        });
      });
});

const Test kSheet("masks: a sheet's surface border is its rim", [] {
  const Bytes sheet(25, 3);
  const ImageView volume = ImageView::of(sheet.data(), {5, 1, 5, true});
  forEachContext([&](const Context& context) {
    Bytes mask(25), values(25);
    findSurfaceBorders(context, volume, mask);
    keepMasked(volume, mask, std::as_writable_bytes(std::span(values)));
    expect(std::accumulate(values.begin(), values.end(), 0) == 16 * 3, "16 voxels");
  });
});

int mirror(int at, uint32_t side) {
  const int last = static_cast<int>(side) - 1;
  return last == 0 ? 0 : at < 0 ? mirror(-at, side) : at > last ? mirror(2 * last - at, side) : at;
}

const Test kSauvola("masks: with k = 0, Sauvola compares each pixel with its mirrored window's mean", [] {
  for (const int radius : {0, 1, 5}) {
    compare(
        "the pixels above the mean",
        [=](const Context& context, const ImageView& image, Bytes& out) {
          sauvola(context, image, {static_cast<uint32_t>(2 * radius + 1), 0, 1}, out);
        },
        [=](const Bytes& image, Shape shape, size_t pixel) {
          const auto centre = positionOf(shape, pixel);
          const int radiusZ = shape.isVolume ? radius : 0;
          int excess = 0;
          for (int z = centre[2] - radiusZ; z <= centre[2] + radiusZ; ++z) {
            for (int y = centre[1] - radius; y <= centre[1] + radius; ++y) {
              for (int x = centre[0] - radius; x <= centre[0] + radius; ++x) {
                excess += image[pixel] - image[shape.index(mirror(x, shape.width), mirror(y, shape.height),
                                                           mirror(z, shape.depth))];
              }
            }
          }
          return excess > 0;
        });
  }
});

const Test kHorizon("masks: the horizon is found from each of the four sides", [] {
  forEachContext([](const Context& context) {
    const auto points = [&](const Bytes& image, Shape shape) {
      Bytes dark(image.size());
      findDarkPixels(context, ImageView::of(image.data(), shape), 5, dark);
      return horizon(context, Foreground(ImageView::of(dark.data(), shape)), 1, 0.5);
    };
    expect(points({0, 9, 9}, {3, 1}) == std::vector{1.5, 0.0}, "space on the left");
    expect(points({9, 9, 0}, {3, 1}) == std::vector{0.5, 0.0}, "space on the right");
    expect(points({0, 9, 9}, {1, 3}) == std::vector{0.0, 1.5}, "space above");
    expect(points({9, 9, 0}, {1, 3}) == std::vector{0.0, 0.5}, "space below");
    expect(points({0, 0}, {2, 1}).empty() && points({}, {0, 4}).empty(), "no planet");
  });
});

}  // namespace
}  // namespace islets::test
