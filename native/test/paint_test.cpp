#include "core/paint/paint.h"

#include <limits>
#include <random>
#include <vector>

#include "core/image/grey.h"
#include "core/paint/backdrop.h"
#include "test/harness.h"

namespace islets::test {
namespace {

const Test kGrey("the grey of a grey pixel is itself, at the ends of every type", [] {
  forEachContext([](const Context& context) {
    for (uint8_t type = 0; type <= static_cast<uint8_t>(SampleType::kFloat32); ++type) {
      visitSampleType(static_cast<SampleType>(type), [&]<class T>(T) {
        constexpr T kLow = std::numeric_limits<T>::lowest();
        constexpr T kHigh = std::numeric_limits<T>::max();
        const T pixels[] = {kLow, kLow, kLow, kHigh, kHigh, kHigh};
        std::array<T, 2> greys{};
        toGrey(context, ImageView::of(pixels, {2, 1}, 3), GreyMethod::kLuma, sampleTypeOf<T>(),
               std::as_writable_bytes(std::span(greys)));
        expect(greys[0] == kLow && greys[1] == kHigh, "the extremes are kept");
      });
    }
  });
});

const Test kBackdrop("a backdrop spans the finite values, however wide", [] {
  using Limits = std::numeric_limits<double>;
  const double pixels[] = {Limits::lowest(), 0, Limits::max(), Limits::quiet_NaN(), Limits::infinity()};
  const ImageView image = ImageView::of(pixels, {5, 1});
  forEachContext([&](const Context& context) {
    std::vector<uint8_t> rgb(15);
    drawBackdrop(context, image, displayRangeOf(context, image), rgb);
    expect(rgb[0] == 0 && rgb[3] == 128 && rgb[6] == 255 && rgb[9] == 0 && rgb[12] == 255, "black to white");
  });
});

const Test kPaint("painting covers every label and stays inside pictures of any size", [] {
  std::mt19937 random(1);
  const auto below = [&](uint32_t limit) { return static_cast<uint32_t>(random() % limit); };
  forEachContext([&](const Context& context) {
    for (int round = 0; round < 100; ++round) {
      const Shape shape{below(80), below(24), below(3), true};
      std::vector<double> labels(shape.pixels());
      double label = 1;
      for (double& pixel : labels) {
        if (below(100) == 0) label = below(2) == 0 ? below(12) : UINT32_MAX;
        pixel = label;
      }
      const PaintStyle style{PaintStyle::kOpaque, PaintStyle::Outline::kOwnColour, below(3)};
      std::vector<uint8_t> rgb(labels.size() * 3, 7);
      paintLabels(context, ImageView::of(labels.data(), shape), style, rgb);
      bool isRight = true;
      for (size_t index = 0; index < labels.size(); ++index) {
        const Rgb found{rgb[index * 3], rgb[index * 3 + 1], rgb[index * 3 + 2]};
        const Rgb wanted =
            labels[index] == 0 ? Rgb{7, 7, 7} : colourOfLabel(static_cast<uint32_t>(labels[index]));
        const bool isInk = found == Rgb{0, 0, 0} || found == Rgb{255, 255, 255};
        isRight &= found == wanted || (style.numberScale > 0 && isInk);
      }
      expect(isRight, "each pixel has its label's colour, or is part of a number");
    }
  });
});

}  // namespace
}  // namespace islets::test
