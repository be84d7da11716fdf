#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

#include "core/image/samples.h"
#include "core/label/label.h"
#include "core/topology/peaks.h"
#include "core/topology/persistence.h"
#include "test/harness.h"

namespace islets::test {
namespace {

template <class T>
std::vector<T> randomValues(size_t count, int64_t least, int64_t most, double scale = 1) {
  std::mt19937_64 random(count);
  std::vector<T> values(count);
  for (T& value : values) {
    const auto drawn = static_cast<int64_t>(random() % static_cast<uint64_t>(most - least + 1));
    value = static_cast<T>(static_cast<double>(least + drawn) * scale);
  }
  return values;
}

void expectOrdered(const Context& context, const ImageView& image) {
  for (const Order order : {Order::kAscending, Order::kDescending}) {
    const double sign = order == Order::kAscending ? 1 : -1;
    std::vector<std::pair<double, uint32_t>> wanted;
    for (uint32_t pixel = 0; pixel < image.shape.pixels(); ++pixel)
      wanted.emplace_back(sign * valueAt(image, pixel), pixel);
    std::sort(wanted.begin(), wanted.end());
    const auto sorted = sortPixels(context, image, order);
    const auto keys = pixelKeys(context, image, order);
    const PixelRanks ranked = rankPixels(context, image, order);
    uint32_t levels = 0;
    bool isRight = true;
    for (size_t place = 0; place < wanted.size(); ++place) {
      const uint32_t pixel = wanted[place].second;
      const bool isNew = place == 0 || wanted[place - 1].first != wanted[place].first;
      levels += static_cast<uint32_t>(isNew);
      isRight = isRight && sorted[place] == pixel && ranked.ranks[pixel] == levels - 1;
      if (place == 0) continue;
      const uint32_t before = keys[wanted[place - 1].second];
      isRight = isRight && (isNew ? before < keys[pixel] : before == keys[pixel]);
    }
    expect(isRight && ranked.levels == levels, "the order of a comparison sort");
  }
}

const Test kOrder("topology: pixels of every type sort as their values do", [] {
  forEachContext([](const Context& context) {
    const auto check = [&](const auto& values) {
      expectOrdered(context, ImageView::of(values.data(), {static_cast<uint32_t>(values.size()), 1}));
    };
    check(std::vector<double>{});
    check(randomValues<uint8_t>(300, 0, 255));
    check(randomValues<int8_t>(300, -128, 127));
    check(randomValues<uint16_t>(2100, 0, 65535));
    check(randomValues<int16_t>(300, -32768, 32767));
    check(randomValues<uint32_t>(300, 0, UINT32_MAX));
    check(randomValues<int32_t>(300, INT32_MIN, INT32_MAX));
    check(randomValues<float>(300, -99, 99, 0.1));
    check(randomValues<double>(300, -99, 99, 0.1));
    check(std::vector<float>{0.0F, -0.0F, INFINITY, 0.0F, -INFINITY, -1e-45F});
    check(std::vector<double>{1 + 1e-15, 0.0, -0.0, 1, 0.0, -5e-324, -1, -1 - 1e-15});
    const float withNaN[] = {1, NAN};
    expectThrow<InputError>([&] { sortPixels(context, ImageView::of(withNaN, {2, 1})); }, "NaN is refused");
  });
});

const Test kAlive("topology: the pairs alive at a threshold are the components there", [] {
  forEachContext([](const Context& context) {
    for (const Shape shape : {Shape{0, 3}, Shape{1, 1}, Shape{1, 9}, Shape{13, 11}, Shape{2050, 2},
                              Shape{1, 1, 7, true}, Shape{6, 5, 4, true}}) {
      const auto values = randomValues<uint8_t>(shape.pixels(), 0, 7);
      const auto image = ImageView::of(values.data(), shape);
      for (const uint32_t connectivity : {4U, 8U, 6U, 18U, 26U}) {
        if (shape.isVolume == (connectivity == 4 || connectivity == 8)) continue;
        const auto pairs = persistence(context, image, {.connectivity = connectivity});
        for (int level = 0; level < 8; ++level) {
          const double above[] = {static_cast<double>(Criteria::Operation::kAbove), 0, level - 0.5, 0, 0};
          const Problem problem{Foreground(image, Criteria(above, 1)), Neighbourhood::standard(connectivity)};
          const auto alive = std::count_if(pairs.begin(), pairs.end(), [&](const PersistencePair& pair) {
            return pair.birth >= level && level > pair.death;
          });
          expect(alive == label(context, problem, {}).count, "as many pairs as components");
        }
      }
    }
  });
});

const Test kHoles("topology: a ring has a hole from its weakest pixel to its centre", [] {
  forEachContext([](const Context& context) {
    const int16_t ring[] = {3, 9, 9, 9, -1, 7, 9, 9, 9};
    const auto image = ImageView::of(ring, {3, 3});
    const auto eight = persistence(context, image, {.connectivity = 8, .findsHoles = true});
    const auto four = persistence(context, image, {.connectivity = 4, .findsHoles = true});
    expect(eight.size() == 1 && eight[0].birthPixel == 5 && eight[0].deathPixel == 4,
           "corners are not needed");
    expect(four.size() == 1 && four[0].birth == 3 && four[0].death == -1, "corners are needed");
    expect(persistence(context, ImageView::of(ring, {1, 9}), {.findsHoles = true}).empty(),
           "none in a column");
  });
});

const Test kPeaks("topology: peaks come by prominence", [] {
  forEachContext([](const Context& context) {
    const float ridge[] = {1, 5, 5, 2, 9, 7, 8, 1};
    const auto image = ImageView::of(ridge, {8, 1});
    const auto peaks = findPeaks(context, image, 8, 3);
    expect(peaks.size() == 2 && peaks[0].index == 4 && peaks[0].prominence == 8, "the summit");
    expect(peaks[1].index == 1 && peaks[1].value == 5 && peaks[1].prominence == 3, "the flat top");
    expect(findPeaks(context, image, 8, 9).empty(), "none so prominent");
  });
});

}  // namespace
}  // namespace islets::test
