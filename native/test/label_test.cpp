#include "core/label/label.h"

#include <algorithm>
#include <iterator>
#include <random>
#include <tuple>
#include <vector>

#include "core/label/scanner.h"
#include "test/harness.h"

namespace islets::test {
namespace {

struct Case {
  Shape shape;
  std::vector<uint8_t> pixels;
  std::vector<Offset> offsets;
  Wrap wrap;
  Join::Kind join = Join::Kind::kForeground;

  Problem problem() const {
    const ImageView image = ImageView::of(pixels.data(), shape);
    return {Foreground(image), Neighbourhood(offsets, wrap), {join, 1, image}};
  }
};

Case randomCase(std::mt19937& random, bool mayWrapAlongStream) {
  const auto below = [&](uint32_t limit) { return static_cast<uint32_t>(random() % limit); };
  constexpr uint32_t kWidths[] = {1, 2, 3, 7, 8, 9, 31, 62, 63, 64, 65, 127, 128, 130, 200};
  Case made;
  const bool isVolume = below(2) == 0;
  made.shape = {kWidths[below(std::size(kWidths))], 1 + below(isVolume ? 7 : 40), isVolume ? 1 + below(6) : 1,
                isVolume};
  if (below(40) == 0) made.shape = {4090 + below(4200), 1 + below(3), isVolume ? 2U : 1U, isVolume};

  const uint32_t density = below(101);
  const uint32_t stickiness = below(4) == 0 ? 999 : below(900);
  uint8_t value = 0;
  made.pixels.resize(made.shape.pixels());
  for (uint8_t& pixel : made.pixels) {
    if (below(1000) >= stickiness || below(200) == 0) value = below(100) < density ? 1 + below(3) : 0;
    pixel = value;
  }

  if (below(6) == 0) {
    // Most of a small box, so that steps have nearer ones to lean on, but not always.
    const int32_t depth = isVolume ? 2 : 0;
    for (int32_t cell = 0; cell < 25 * (depth + 1); ++cell) {
      if (below(4) != 0) made.offsets.push_back({cell % 5 - 2, cell / 5 % 5 - 2, cell / 25});
    }
    for (uint8_t& pixel : made.pixels) pixel = below(isVolume ? 12 : 3) == 0 ? pixel : 0;
  } else if (below(3) == 0) {
    const auto step = [&](uint32_t reach) { return static_cast<int32_t>(below(2 * reach + 1) - reach); };
    for (uint32_t count = below(12); count > 0; --count) {
      made.offsets.push_back({step(below(8) == 0 ? 140 : 2), step(2), isVolume ? step(2) : 0});
    }
  } else {
    constexpr uint32_t kConnectivities[] = {4, 8, 6, 18, 26};
    const Neighbourhood standard =
        Neighbourhood::standard(kConnectivities[isVolume ? 2 + below(3) : below(2)]);
    for (const Neighbourhood::Step& step : standard.steps()) made.offsets.push_back(step.offset);
  }
  if (below(3) == 0) made.wrap = {below(2) == 0, below(2) == 0, isVolume && below(2) == 0};
  if (!mayWrapAlongStream) (isVolume ? made.wrap.z : made.wrap.y) = false;
  if (below(2) == 0) made.join = below(2) == 0 ? Join::Kind::kEqual : Join::Kind::kTolerance;
  return made;
}

std::vector<uint32_t> floodFill(const Case& given) {
  const Shape& shape = given.shape;
  const auto move = [](int64_t& position, int64_t size, bool wraps) {
    if (wraps) position = (position % size + size) % size;
    return position >= 0 && position < size;
  };
  const int mostDifference = given.join == Join::Kind::kForeground ? 255
                             : given.join == Join::Kind::kEqual    ? 0
                                                                   : 1;
  std::vector<uint32_t> labels(shape.pixels());
  uint32_t count = 0;
  for (size_t seed = 0; seed < labels.size(); ++seed) {
    if (given.pixels[seed] == 0 || labels[seed] != 0) continue;
    labels[seed] = ++count;
    for (std::vector<size_t> stack{seed}; !stack.empty();) {
      const auto pixel = static_cast<int64_t>(stack.back());
      stack.pop_back();
      for (size_t turn = 0; turn < 2 * given.offsets.size(); ++turn) {
        const Offset offset = given.offsets[turn / 2];
        const int64_t sign = turn % 2 == 0 ? 1 : -1;
        int64_t x = pixel % shape.width + sign * offset.x;
        int64_t y = pixel / shape.width % shape.height + sign * offset.y;
        int64_t z = pixel / shape.width / shape.height + sign * offset.z;
        if (!move(x, shape.width, given.wrap.x) || !move(y, shape.height, given.wrap.y) ||
            !move(z, shape.depth, given.wrap.z)) {
          continue;
        }
        const size_t next = shape.index(x, y, z);
        if (given.pixels[next] == 0 || labels[next] != 0) continue;
        if (std::abs(given.pixels[next] - given.pixels[pixel]) > mostDifference) continue;
        labels[next] = count;
        stack.push_back(next);
      }
    }
  }
  return labels;
}

std::vector<Totals> countPixels(const std::vector<uint32_t>& labels, const Shape& shape) {
  std::vector<Totals> totals(*std::max_element(labels.begin(), labels.end()) + 1);
  for (uint32_t pixel = 0; pixel < labels.size(); ++pixel) {
    const std::array at{pixel % shape.width, pixel / shape.width % shape.height,
                        pixel / shape.width / shape.height};
    totals[labels[pixel]].add({{at[0], at[1], at[2]}, 1, at, at});
  }
  return totals;
}

bool agree(const Totals& a, const Totals& b, size_t axes) {
  bool same = a.area == b.area;
  for (size_t axis = 0; axis < axes; ++axis) {
    same = same && a.sum[axis] == b.sum[axis] && a.min[axis] == b.min[axis] && a.max[axis] == b.max[axis];
  }
  return same;
}

const Test kLabel("label equals flood fill for any neighbourhood, join and wrap", [] {
  std::mt19937 random(1);
  for (int trial = 0; trial < 1500; ++trial) {
    const Case given = randomCase(random, true);
    const std::vector<uint32_t> wanted = floodFill(given);
    const std::vector<Totals> totals = countPixels(wanted, given.shape);
    const std::string where = " in trial " + std::to_string(trial);
    forEachContext([&](const Context& context) {
      Problem problem = given.problem();
      if (trial % 4 == 0) problem.foreground.snapshot(context);
      std::vector<uint32_t> labels(wanted.size(), UINT32_MAX);
      const Components found = label(context, problem, {labels.data(), true, true});
      expect(found.count + 1 == totals.size() && labels == wanted, "the same labels" + where);
      for (uint32_t index = 0; index <= found.count; ++index) {
        expect(agree(found.totals[index], totals[index], given.shape.isVolume ? 3 : 2),
               "the same totals" + where);
        expect(index == 0 || wanted[found.pixels[index]] == index, "a pixel of the component" + where);
      }
    });
  }
});

const Test kGap("a gap joins what its box does, with any wrap", [] {
  std::mt19937 random(4);
  for (int trial = 0; trial < 600; ++trial) {
    Case given = randomCase(random, true);
    const auto upTo = [&](uint32_t most) { return static_cast<int32_t>(random() % (most + 1)); };
    const bool isVolume = given.shape.isVolume;
    const bool isLong = trial % 5 == 0;
    const Offset gap{upTo(isLong ? 200 : 6),
                     upTo(isLong     ? 1
                          : isVolume ? 7
                                     : 12),
                     isVolume ? upTo(isLong ? 1 : 6) : 0};
    // Sparse enough for the boxes to leave several components.
    const uint32_t rarity = 1 + upTo((gap.x + 2) * (gap.y + 2) * (gap.z + 1) * 2);
    for (uint8_t& pixel : given.pixels) pixel = random() % rarity == 0 ? 1 : 0;
    given.join = Join::Kind::kForeground;
    given.offsets.clear();
    for (int32_t z = 0; z <= (isVolume ? gap.z + 1 : 0); ++z) {
      for (int32_t y = -gap.y - 1; y <= gap.y + 1; ++y) {
        for (int32_t x = -gap.x - 1; x <= gap.x + 1; ++x) given.offsets.push_back({x, y, z});
      }
    }
    const std::vector<uint32_t> wanted = floodFill(given);
    const std::vector<Totals> totals = countPixels(wanted, given.shape);
    const Problem problem{Foreground(ImageView::of(given.pixels.data(), given.shape)),
                          Neighbourhood::standard(isVolume ? 26 : 8, given.wrap),
                          {},
                          gap};
    forEachContext([&](const Context& context) {
      std::vector<uint32_t> labels(wanted.size(), UINT32_MAX);
      const Components found = label(context, problem, {labels.data(), true, true});
      const std::string where = " in trial " + std::to_string(trial);
      expect(found.count + 1 == totals.size() && labels == wanted, "the same labels" + where);
      for (uint32_t index = 0; index <= found.count; ++index) {
        expect(agree(found.totals[index], totals[index], isVolume ? 3 : 2), "the same totals" + where);
        expect(index == 0 || wanted[found.pixels[index]] == index, "a pixel of the component" + where);
      }
    });
  }
});

const Test kScanner("the scanner equals flood fill under any chunking", [] {
  std::mt19937 random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const Case given = randomCase(random, false);
    const size_t axes = given.shape.isVolume ? 3 : 2;
    const std::vector<Totals> counted = countPixels(floodFill(given), given.shape);
    // By last layer. The buffer of libstdc++'s stable_sort would not be aligned for Totals.
    std::vector<Totals> wanted;
    for (uint32_t last = 0; wanted.size() + 1 < counted.size(); ++last) {
      std::copy_if(counted.begin() + 1, counted.end(), std::back_inserter(wanted),
                   [&](const Totals& totals) { return totals.max[axes - 1] == last; });
    }
    Shape layer = given.shape;
    (layer.isVolume ? layer.depth : layer.height) = 1;
    Scanner scanner({layer, SampleType::kUint8, 1, {}, given.problem().neighbourhood, given.problem().join});

    forEachContext([&](const Context& context) {
      size_t reported = 0;
      const auto check = [&](const StreamTotals& got) {
        expect(reported < wanted.size(), "no more components");
        const Totals& next = wanted[reported++];
        for (size_t axis = 0; axis < axes; ++axis) {
          expect(std::tuple(got.area, got.min[axis], got.max[axis], got.sum[axis].mean(got.area)) ==
                     std::tuple(next.area, next.min[axis], next.max[axis], next.centroid(axis)),
                 "the same component in trial " + std::to_string(trial));
        }
      };
      for (auto rest = std::as_bytes(std::span(given.pixels)); !rest.empty();) {
        const size_t size = std::min<size_t>(rest.size(), random() % (4 * layer.pixels() + 1));
        scanner.push(context, rest.first(size), check);
        rest = rest.subspan(size);
      }
      scanner.end(check);
      expect(reported == wanted.size(), "every component");
    });
  }
});

const Test kWideSum("stream sums stay exact past 64 bits", [] {
  constexpr uint64_t kRow = (uint64_t{1} << 45) + 3;
  WideSum sum;
  sum.addProduct(kRow, UINT32_MAX);
  sum.addProduct(kRow + 1, UINT32_MAX);
  expect(sum.mean(2 * uint64_t{UINT32_MAX}) == static_cast<double>(kRow) + 0.5, "the mean of two rows");
});

const Test kCancel("a cancelled job stops with Cancelled", [] {
  std::mt19937 random(3);
  const Case given = randomCase(random, true);
  forEachContext([&](Context context) {
    const std::atomic<bool> cancelled = true;
    context.cancelled = &cancelled;
    expectThrow<Cancelled>([&] { label(context, given.problem(), {}); }, "label to stop");
  });
});

}  // namespace
}  // namespace islets::test
