#include <cmath>
#include <set>
#include <vector>

#include "core/geometry/orientation.h"
#include "core/topology/convex_layers.h"
#include "core/topology/trajectories.h"
#include "test/harness.h"

namespace islets::test {
namespace {

const Test kSplit("topology: the highest part of a split object carries its trajectory on", [] {
  forEachContext([](const Context& context) {
    const int8_t values[] = {-2, -2, -2, -2, -2, -2, 0, -1, 1, -2, -2, -2, -2, -2, -2};
    for (const bool clearsBorder : {false, true}) {
      const auto image = ImageView::of(values, {5, 3});
      const std::vector<double> thresholds = evenThresholds(context, image, 4);
      expect(thresholds == std::vector<double>{-2, -1, 0, 1}, "whole thresholds");
      std::vector<uint32_t> labels(15, 9);
      const Trajectories found =
          followObjects(context, image, thresholds, {.clearsBorder = clearsBorder}, labels);
      expect(found.count == 2 && found.states.size() == 5, "one split");
      expect(found.states[0].area == (clearsBorder ? 3 : 15), "the first area");
      expect(found.states[2].trajectory == 1 && found.states[3].trajectory == 0, "the heir");
      expect(found.states[4].min[0] == 3 && labels[8] == 1 && labels[0] == 0, "the last step");
      expectThrow<InputError>([&] { followObjects(context, image, thresholds, {.mostStates = 4}, labels); },
                              "too many states");
      for (const Shape thin : {Shape{0, 0}, Shape{2, 3}, Shape{3, 2, 2, true}}) {
        const auto part = ImageView::of(values, thin);
        const Trajectories few = followObjects(context, part, thresholds, {thin.isVolume ? 26U : 8U, true},
                                               std::span(labels).first(thin.pixels()));
        expect(few.count == 0, "nothing inside the border");
      }
    }
  });
});

const Test kTurns("topology: orientation is exact where rounding hides it", [] {
  const double step = std::ldexp(1, -53);
  for (int x = 0; x < 32; ++x) {
    for (int y = 0; y < 32; ++y)
      expect(turnsLeftExactly({0.5 + x * step, 0.5 + y * step}, {12, 12}, {24, 24}) == (y > x), "the side");
  }
});

const Test kLayers("topology: convex layers take every point once, at any scale", [] {
  forEachContext([](const Context& context) {
    for (const double scale : {1.0, 0x1p1000, 0x1p-1070}) {
      std::vector<double> x;
      std::vector<double> y;
      for (int point = 0; point < 98; ++point) {
        const int row = point / 7 % 7;
        x.push_back(point % 7 * scale);
        y.push_back(row * scale);
      }
      expect(convexLayers(context, x, y, 9).ends == std::vector<uint32_t>{4, 8, 16},
             "two squares and an octagon");
      const std::vector<uint32_t> taken = convexLayers(context, x, y, 99).corners;
      expect(taken.size() == 98 && std::set(taken.begin(), taken.end()).size() == 98,
             "all of a doubled grid");
    }
    expect(convexLayers(context, {}, {}, 1).ends.empty(), "no points");
  });
});

}  // namespace
}  // namespace islets::test
