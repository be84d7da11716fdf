#include "core/graph/graph.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

#include "core/graph/blobs.h"
#include "test/harness.h"

namespace islets::test {
namespace {

template <class T>
Column columnOf(const std::vector<T>& values) {
  return {values.data(), sampleTypeOf<T>(), values.size()};
}

// Spreads the lesser node along every edge until nothing changes.
std::vector<uint32_t> firstNodes(uint32_t nodes, const std::vector<uint16_t>& from,
                                 const std::vector<float>& to) {
  std::vector<uint32_t> first(nodes);
  std::iota(first.begin(), first.end(), 0U);
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t edge = 0; edge < from.size(); ++edge) {
      uint32_t& a = first[from[edge]];
      uint32_t& b = first[static_cast<size_t>(to[edge])];
      changed |= a != b;
      a = b = std::min(a, b);
    }
  }
  return first;
}

const Test kGraphs("labelGraph orders components by weight, then by first node", [] {
  forEachContext([](const Context& context) {
    std::mt19937 random(7);
    for (const uint32_t nodes : {0U, 1U, 2U, 511U, 512U, 513U, 1500U}) {
      std::vector<uint16_t> from(nodes * 2 / 3);
      std::vector<float> to(from.size());
      std::vector<uint8_t> weights(nodes);
      for (uint16_t& node : from) node = static_cast<uint16_t>(random() % nodes);
      for (float& node : to) node = static_cast<float>(random() % nodes);
      for (uint8_t& weight : weights) weight = static_cast<uint8_t>(random() % 3);

      const std::vector<uint32_t> first = firstNodes(nodes, from, to);
      std::vector<double> totals(nodes);
      std::vector<uint32_t> roots;
      for (uint32_t node = 0; node < nodes; ++node) {
        totals[first[node]] += weights[node];
        if (first[node] == node) roots.push_back(node);
      }
      std::sort(roots.begin(), roots.end(), [&](uint32_t a, uint32_t b) {
        return totals[a] == totals[b] ? a < b : totals[a] > totals[b];
      });

      std::vector<uint32_t> labels(nodes);
      const auto sizes = labelGraph(context, {columnOf(from), columnOf(to), columnOf(weights)}, labels);
      expect(sizes.size() == roots.size(), "the count");
      for (uint32_t node = 0; node < nodes; ++node) {
        expect(roots.at(labels[node]) == first[node], "a label");
        expect(sizes.at(labels[node]) == totals[first[node]], "a size");
      }
    }
  });
});

const Test kBadGraphs("labelGraph refuses missing nodes, bad weights and uneven columns", [] {
  forEachContext([](const Context& context) {
    const std::vector<double> zero{0};
    std::vector<uint32_t> labels(1);
    const auto expectRefused = [&](const Graph& graph) {
      expectThrow<InputError>([&] { labelGraph(context, graph, labels); }, "an error");
    };
    for (const double node : {1.0, -1.0, 0.5, 1e300, std::nan("")}) {
      expectRefused({columnOf(zero), columnOf(std::vector{node}), {}});
    }
    for (const double weight : {-1.0, HUGE_VAL, std::nan("")}) {
      expectRefused({{}, {}, columnOf(std::vector{weight})});
    }
    expectRefused({columnOf(zero), {}, {}});
    expectRefused({{}, {}, Column{}});
  });
});

const Test kBlobs("RGBA blobs are written, collected and painted at an odd address", [] {
  forEachContext([](const Context& context) {
    // A row of 299 single pixels, of alpha 0, and then a pair.
    constexpr uint32_t kWidth = 600;
    std::vector<uint8_t> memory(1 + kWidth * 4);
    const std::span<uint8_t> rgba = std::span(memory).subspan(1);
    for (size_t x = 0; x < kWidth; ++x) rgba[x * 4 + (x % 2 == 0 || x == kWidth - 1 ? x % 3 : 3)] = 1;
    const auto isColor = [&](size_t x, std::vector<uint8_t> color) {
      return std::equal(color.begin(), color.end(), rgba.subspan(x * 4).begin());
    };

    std::vector<double> wanted(300, 1);
    wanted[0] = 2;
    expect(labelRgba(context, rgba, {kWidth, 1}) == wanted, "the sizes");
    expect(isColor(599, {0, 0, 0, 1}) && isColor(0, {0, 0, 0, 2}) && isColor(1, {0, 0, 0, 0}) &&
               isColor(596, {0, 0, 1, 44}),
           "the ids");

    std::fill_n(rgba.subspan(4).begin(), 4, uint8_t{255});
    wanted.push_back(1);
    const BlobSizes blobs = collectBlobs(context, rgba);
    expect(std::vector<double>(blobs.sizes.begin(), blobs.sizes.end()) == wanted, "the collected sizes");
    expect(blobs.ids[299] == 299 && blobs.ids[300] == UINT32_MAX - 1, "the collected ids");

    visualizeBlobs(context, rgba);
    expect(isColor(599, {255, 0, 0, 255}) && isColor(6, {255, 0, 255, 255}) &&
               isColor(8, {255, 255, 255, 255}) && isColor(3, {0, 0, 0, 0}),
           "the colours");
    expect(labelRgba(context, {}, {0, 5}).empty() && collectBlobs(context, {}).ids.empty(), "no blobs");
  });
});

}  // namespace
}  // namespace islets::test
