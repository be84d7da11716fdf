#include <cmath>
#include <numeric>
#include <random>
#include <set>
#include <vector>

#include "core/regions/background.h"
#include "core/regions/density.h"
#include "core/regions/geodesic_star.h"
#include "core/regions/heap_queue.h"
#include "core/regions/minima.h"
#include "core/regions/spanning_forest.h"
#include "core/regions/spanning_tree.h"
#include "core/regions/split_touching.h"
#include "core/regions/watershed.h"
#include "test/harness.h"

namespace islets::test {
namespace {

constexpr Shape kShapes[] = {{1, 1},          {2, 1},          {1, 9},          {11, 1},        {13, 7},
                             {1, 1, 6, true}, {2, 2, 2, true}, {5, 1, 4, true}, {6, 5, 4, true}};

template <class T>
std::vector<T> randomSamples(size_t count, uint32_t levels) {
  std::mt19937 random(static_cast<uint32_t>(count) + levels);
  std::vector<T> samples(count);
  for (T& sample : samples) sample = static_cast<T>(random() % levels);
  return samples;
}

void forEachShape(FunctionRef<void(const Context&, Shape)> body) {
  forEachContext([&](const Context& context) {
    for (const Shape shape : kShapes) body(context, shape);
  });
}

uint32_t faces(Shape shape) { return shape.isVolume ? 6 : 4; }

const Test kHeap("the heap gives the smallest key, and the oldest among equals", [] {
  forEachContext([](const Context& context) {
    constexpr uint32_t kCells = 6000;
    Scratch<double> keys = context.scratch<double>(kCells);
    std::fill(keys.begin(), keys.end(), HeapQueue::kUnreached);
    HeapQueue queue(context, std::move(keys));
    std::set<std::tuple<double, uint32_t, uint32_t>> model;
    std::vector<std::pair<double, uint32_t>> entries(kCells, {HeapQueue::kUnreached, 0});
    std::mt19937 random(1);
    for (uint32_t age = 0; age < 12000 || !model.empty(); ++age) {
      const uint32_t cell = random() % kCells;
      const double key = random() % 20;
      const bool isBetter = key < entries[cell].first;
      expect(queue.offer(cell, key) == isBetter, "only smaller offers are accepted");
      if (isBetter) {
        model.erase({entries[cell].first, entries[cell].second, cell});
        model.insert({key, age, cell});
        entries[cell] = {key, age};
      }
      if (age < 12000 && age % 5 != 4) continue;
      expect(queue.advance() == !model.empty(), "the queue ends with the model");
      if (model.empty()) continue;
      const uint32_t first = std::get<2>(model.extract(model.begin()).value());
      expect(queue.take().cell == first, "the order");
      entries[first].first = HeapQueue::kFinal;
    }
  });
});

const Test kMinima("both ways of finding minima agree on regional ones", [] {
  forEachShape([](const Context& context, Shape shape) {
    const auto samples = randomSamples<float>(shape.pixels(), 4);
    const auto mask = randomSamples<uint8_t>(shape.pixels(), 7);
    const Terrain terrain{ImageView::of(samples.data(), shape), false, faces(shape),
                          Foreground(ImageView::of(mask.data(), shape))};
    const auto regional = regionalMinima(context, Relief(context, terrain));
    expect(regional == minimaWithin(context, Relief(context, terrain), 1), "the same cells");
  });
});

const Test kCost("a watershed's cost is the lowest pass to a seed", [] {
  forEachShape([](const Context& context, Shape shape) {
    const auto samples = randomSamples<int16_t>(shape.pixels(), 9);
    std::vector<uint8_t> seeds(shape.pixels());
    seeds.front() = seeds.back() = 1;
    std::vector<int16_t> wanted(shape.pixels(), INT16_MAX);
    for (size_t round = 0; round < shape.pixels(); ++round) {
      wanted.front() = samples.front();
      wanted.back() = samples.back();
      forEachNeighbourRun(shape, offsetsWithin(shape, 1), 0, shape.pixels(),
                          [&](size_t p, size_t q, size_t length) {
                            for (; length > 0; --length, ++p, ++q)
                              wanted[p] = std::min(wanted[p], std::max(wanted[q], samples[p]));
                          });
    }
    const ImageView seedImage = ImageView::of(seeds.data(), shape);
    const uint32_t ends[] = {0, static_cast<uint32_t>(shape.pixels() - 1)};
    for (const Seeds& start :
         {Seeds{seeds::SeedMask{Foreground(seedImage)}}, Seeds{seeds::MarkerImage{seedImage}},
          Seeds{seeds::MarkerList{ends}}, Seeds{seeds::ObjectAndBackground{ends, {}}}}) {
      std::vector<uint32_t> labels(shape.pixels());
      std::vector<int16_t> cost(shape.pixels());
      const BasinIds basins = watershed(context, {ImageView::of(samples.data(), shape), false, faces(shape)},
                                        start, labels, std::as_writable_bytes(std::span(cost)));
      expect(cost == wanted, "the cost");
      expect(std::set(labels.begin(), labels.end()).size() == basins.count, "every label occurs");
    }
  });
});

const Test kStar("with beta 0 and a flat image, a background seed shades what lies behind it", [] {
  forEachShape([](const Context& context, Shape shape) {
    if (shape.pixels() < 2) return;
    const std::vector<uint8_t> flat(shape.pixels());
    const uint32_t object[] = {0};
    const uint32_t background[] = {1};
    std::vector<uint8_t> mask(shape.pixels());
    orientedGeodesicStar(context, {ImageView::of(flat.data(), shape), object, background, 0, 0}, mask);
    const uint32_t firstLine = shape.width > 1 ? shape.width : shape.height * shape.depth;
    expect(mask[0] == 1 && std::accumulate(mask.begin() + 1, mask.begin() + firstLine, 0) == 0, "the shadow");
  });
});

const Test kForest("the forest of many points agrees with Prim's algorithm", [] {
  constexpr Shape kShape{50, 30};
  constexpr uint32_t kChannels = 3;
  constexpr uint32_t kRegions = 40;
  const auto points = randomSamples<double>(kShape.pixels() * kChannels, 30);
  std::vector<WeightedEdge> nearest(kShape.pixels());
  std::vector<uint32_t> outside(kShape.pixels() - 1);
  std::iota(outside.begin(), outside.end(), 1);
  std::vector<WeightedEdge> tree;
  for (uint32_t added = 0; !outside.empty();) {
    for (const uint32_t other : outside) {
      const double weight =
          squaredDistance(&points[added * kChannels], &points[other * kChannels], kChannels);
      nearest[other] = std::min(nearest[other], WeightedEdge::between(added, other, weight));
    }
    const auto next = std::min_element(outside.begin(), outside.end(),
                                       [&](uint32_t a, uint32_t b) { return nearest[a] < nearest[b]; });
    added = *next;
    tree.push_back(nearest[added]);
    outside.erase(next);
  }
  forEachContext([&](const Context& context) {
    std::vector<uint32_t> wanted(kShape.pixels());
    std::vector<uint32_t> labels(kShape.pixels());
    cutTree(context, tree, kRegions, wanted);
    minimumSpanningForest(context, ImageView::of(points.data(), kShape, kChannels), kRegions, 0, labels);
    expect(labels == wanted, "the labels");
  });
});

const Test kRegionCounts("the forest has as many regions as were asked for", [] {
  forEachShape([](const Context& context, Shape shape) {
    const auto pixels = static_cast<uint32_t>(shape.pixels());
    const auto samples = randomSamples<uint8_t>(2 * pixels, 5);
    std::vector<uint32_t> labels(pixels);
    for (const uint32_t regions : {1U, pixels / 8 + 1, pixels}) {
      for (const uint32_t variant : {0U, 1U, 2U, 3U}) {
        minimumSpanningForest(context, ImageView::of(samples.data(), shape, 1 + variant % 2), regions,
                              variant < 2 ? 0 : faces(shape), labels);
        const std::set distinct(labels.begin(), labels.end());
        expect(distinct.size() == regions && *distinct.rbegin() == regions, "labels from 1 to regions");
      }
    }
  });
});

const Test kDensity("the density's exponential agrees with std::exp", [] {
  forEachContext([](const Context& context) {
    // A rising line is its own median, so a pixel's features are its value twice.
    constexpr Shape kShape{2500, 1};
    const auto height = [](size_t x) { return std::pow(1.004, static_cast<double>(x)); };
    Scratch<double> values = context.scratch<double>(kShape.width);
    for (size_t x = 0; x < kShape.width; ++x) values[x] = height(x);
    const Scratch<double> density =
        localDensity(context, kShape, offsetsWithin(kShape, 1), std::move(values));
    const double scale = (height(kShape.width - 1) - height(kShape.width - 2)) / 450;
    for (size_t x = 1; x + 1 < kShape.width; ++x) {
      const double sum =
          std::exp((height(x - 1) - height(x)) / scale) + std::exp((height(x) - height(x + 1)) / scale);
      expect(std::abs(density[x] - (2 + sum) / 4) < 1e-15, "the density");
    }
  });
});

const Test kBackground("background works on any shape, and takes the dark half of a step", [] {
  forEachShape([](const Context& context, Shape shape) {
    const auto samples = randomSamples<uint16_t>(shape.pixels(), 4000);
    std::vector<uint8_t> mask(shape.pixels(), 2);
    background(context, ImageView::of(samples.data(), shape), std::nullopt, mask);
    expect(*std::max_element(mask.begin(), mask.end()) == 1, "some background, and every pixel written");
  });
  forEachContext([](const Context& context) {
    constexpr Shape kShape{40, 40};
    std::vector<uint8_t> step(kShape.pixels(), 200);
    std::fill_n(step.begin(), 800, 10);
    std::vector<uint8_t> mask(kShape.pixels());
    background(context, ImageView::of(step.data(), kShape), std::nullopt, mask);
    expect(std::count(mask.begin(), mask.begin() + 600, 1) == 600, "the dark half");
    expect(std::count(mask.end() - 600, mask.end(), 0) == 600, "the bright half");
  });
});

const Test kSplit("splitTouching labels the foreground and nothing else", [] {
  forEachShape([](const Context& context, Shape shape) {
    for (const uint32_t levels : {1U, 2U, 8U, 250U}) {
      const auto mask = randomSamples<uint8_t>(shape.pixels(), levels);
      std::vector<uint32_t> labels(shape.pixels());
      splitTouching(context, Foreground(ImageView::of(mask.data(), shape)), {{1, 2, 1e-300}, 1, faces(shape)},
                    labels);
      for (size_t pixel = 0; pixel < mask.size(); ++pixel)
        expect((labels[pixel] != 0) == (mask[pixel] != 0), "a label");
    }
  });
});

}  // namespace
}  // namespace islets::test
