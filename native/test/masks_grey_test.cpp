#include <algorithm>
#include <cmath>
#include <limits>

#include "core/masks/edges.h"
#include "core/masks/otsu.h"
#include "test/harness.h"
#include "test/masks_support.h"

namespace islets::test {
namespace {

template <class T>
ImageView rowOf(const std::vector<T>& values) {
  return ImageView::of(values.data(), {static_cast<uint32_t>(values.size()), 1});
}

const Test kSplit("masks: Otsu's split weighs values, keeps equal ones together and breaks ties low", [] {
  const auto split = [](const std::vector<WeightedValue>& sorted) { return otsuSplit(sorted); };
  expect(split({}) == 0 && split({{3, 1}, {3, 5}}) == 2, "nothing to split");
  expect(split({{0, 1}, {1, 1}, {2, 1}}) == 1, "a tie");
  expect(split({{0, 1}, {1, 9}, {2, 9}}) == 2, "weights");
  expect(split({{0, 1}, {0, 1}, {5, 1}}) == 2, "equal values");
  expect(split({{-1e308, 1}, {-9e307, 1}, {1e308, 1}}) == 2, "a range that overflows");
});

const Test kThreshold("masks: Otsu's threshold spans each type's whole range", [] {
  forEachContext([](const Context& context) {
    const auto of = [&]<class T>(const std::vector<T>& values) {
      return otsuThreshold(context, {rowOf(values)});
    };
    constexpr double kMost = std::numeric_limits<double>::max();
    constexpr double kLeast = std::numeric_limits<double>::denorm_min();
    expect(of(std::vector<int8_t>{-128, -100, 127}) == -100, "int8");
    expect(of(std::vector<int32_t>{INT32_MAX, -2000000000, INT32_MIN, INT32_MAX}) == -2e9, "int32");
    expect(of(std::vector<double>{kMost, -kMost, -kMost / 2}) == -kMost / 2, "huge doubles");
    expect(of(std::vector<double>{0, kLeast, 9 * kLeast}) == kLeast, "tiny doubles");
    expect(of(std::vector<float>{1, std::nanf(""), 2, 9}) == 2, "NaN");
    expectThrow<InputError>([&] { of(std::vector<float>{0, HUGE_VALF}); }, "infinity");
  });
});

const Test kEdges("masks: a step has its slope on both sides, and its edge on the brighter", [] {
  for (const Shape shape : kAwkwardShapes) {
    for (size_t axis = 0; axis < 3; ++axis) {
      const int step = static_cast<int>(std::array{shape.width, shape.height, shape.depth}[axis] / 2);
      std::vector<uint8_t> image, edge;
      std::vector<float> slope;
      for (size_t pixel = 0; pixel < shape.pixels(); ++pixel) {
        const int at = positionOf(shape, pixel)[axis];
        image.push_back(at >= step ? 10 : 0);
        edge.push_back(step > 0 && at == step);
        slope.push_back(step > 0 && (at == step || at == step - 1) ? 5.0F : 0.0F);
      }
      forEachContext([&](const Context& context) {
        std::vector<float> slopes(image.size());
        std::vector<uint8_t> edges(image.size());
        gradient(context, ImageView::of(image.data(), shape), 0, slopes);
        canny(context, ImageView::of(image.data(), shape), {}, edges);
        expect(slopes == slope, "the gradient");
        expect(edges == edge, "the edges");
      });
    }
  }
});

}  // namespace
}  // namespace islets::test
