#include "core/image/criteria.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "test/harness.h"

namespace islets::test {
namespace {

using Operation = Criteria::Operation;
using Program = std::vector<double>;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

Program node(Operation operation, double a = 0, double b = 0, double c = 0, double d = 0) {
  return {static_cast<double>(operation), a, b, c, d};
}

Program operator+(Program first, const Program& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// Samples in their own type, and the same as doubles.
struct Pixels {
  std::vector<double> storage;
  std::vector<double> samples;
  ImageView image;
};

template <class T>
Pixels extremePixels(uint32_t count, uint32_t channels) {
  using Limits = std::numeric_limits<T>;
  const T palette[] = {0,
                       T(-T{}),
                       1,
                       2,
                       100,
                       T(-1),
                       Limits::denorm_min(),
                       T(-Limits::infinity()),
                       T(-Limits::quiet_NaN()),
                       Limits::lowest(),
                       Limits::max(),
                       Limits::quiet_NaN(),
                       Limits::infinity()};
  std::mt19937 random(count);
  Pixels made;
  made.storage.resize(size_t{count} * channels);
  auto* bytes = reinterpret_cast<std::byte*>(made.storage.data());
  for (size_t i = 0; i < made.storage.size(); ++i) {
    const T sample = palette[random() % std::size(palette)];
    std::memcpy(bytes + i * sizeof(T), &sample, sizeof(T));
    made.samples.push_back(sample);
  }
  made.image = {bytes, sampleTypeOf<T>(), {count, 1}, channels};
  return made;
}

// Starts at the second pixel, so that no load is aligned.
void expectBits(const Context& context, const Pixels& pixels, const Program& program,
                FunctionRef<bool(const double*)> passes) {
  const ImageView& image = pixels.image;
  const size_t count = image.shape.width - 1;
  std::vector<uint64_t> wanted(wordsFor(count));
  for (size_t x = 0; x < count; ++x) {
    wanted[x / kWordBits] |= uint64_t{passes(&pixels.samples[(x + 1) * image.channels])} << (x % kWordBits);
  }
  std::vector<uint64_t> words(wanted.size(), kAllBits);
  Criteria(program, image.channels).pack(context.kernel, image, 1, count, words.data());
  expect(words == wanted, "operation " + std::to_string(program[0]) + " with " + std::to_string(program[2]));
}

void forEachImage(uint32_t count, FunctionRef<void(const Context&, const Pixels&)> body) {
  forEachContext([&](const Context& context) {
    for (int type = 0; type <= static_cast<int>(SampleType::kFloat64); ++type) {
      for (uint32_t channels = 1; channels <= Criteria::kMostChannels; ++channels) {
        body(context, visitSampleType(static_cast<SampleType>(type),
                                      [&]<class T>(T) { return extremePixels<T>(count, channels); }));
      }
    }
  });
}

const Test kBounds("criteria compare as doubles would, at the ends of every element type", [] {
  forEachImage(100, [](const Context& context, const Pixels& pixels) {
    const int channels = static_cast<int>(pixels.image.channels);
    for (int source = channels < 3 ? 0 : Criteria::kLuma; source < channels; ++source) {
      const auto level = [source](const double* pixel) {
        if (source >= 0) return pixel[source];
        if (source == Criteria::kMean) return (pixel[0] + pixel[1] + pixel[2]) / 3;
        return (299 * pixel[0] + 587 * pixel[1] + 114 * pixel[2]) / 1000;
      };
      for (const double bound : {-kInfinity, -1e300, -2147483648.0, -128.0, 0.0, 0.114, 1.0 / 3, 1.0, 127.0,
                                 255.0, 65535.0, 4294967295.0, 1e300, kInfinity}) {
        expectBits(context, pixels, node(Operation::kAbove, source, bound),
                   [&](const double* pixel) { return level(pixel) > bound; });
        expectBits(context, pixels, node(Operation::kBelow, source, bound),
                   [&](const double* pixel) { return level(pixel) < bound; });
        expectBits(context, pixels, node(Operation::kBetween, source, bound, bound),
                   [&](const double* pixel) { return level(pixel) == bound; });
      }
    }
  });
});

const Test kRanges("ranges may span zero or be empty, and the default passes what is neither zero nor NaN",
                   [] {
                     forEachImage(200, [](const Context& context, const Pixels& pixels) {
                       const int channels = static_cast<int>(pixels.image.channels);
                       for (int channel = 0; channel < channels; ++channel) {
                         for (const auto& range : {std::pair(-1.0, 2.0),
                                                   {-200.0, -0.0},
                                                   {0.0, 100.0},
                                                   {2.0, 1.0},
                                                   {0.1, 0.1},
                                                   {std::nan(""), 1.0}}) {
                           expectBits(
                               context, pixels, node(Operation::kBetween, channel, range.first, range.second),
                               [&](const double* pixel) {
                                 return pixel[channel] >= range.first && pixel[channel] <= range.second;
                               });
                         }
                       }
                       expectBits(context, pixels, node(Operation::kNonZero), [&](const double* pixel) {
                         const auto isSet = [](double sample) { return sample != 0 && !std::isnan(sample); };
                         const bool hasAlpha = channels % 2 == 0;
                         return std::any_of(pixel, pixel + channels - (hasAlpha ? 1 : 0), isSet) &&
                                (!hasAlpha || isSet(pixel[channels - 1]));
                       });
                     });
                   });

const Test kNear("nearColor is exact for whole colours, halves and any others", [] {
  forEachImage(400, [](const Context& context, const Pixels& pixels) {
    if (pixels.image.channels < 3) return;
    for (const double red : {0.0, 0.5, 0.3, 255.0, 300.0, -1.0}) {
      for (const double distance : {0.0, 0.5, std::nextafter(0.5, 0), 1.5, 100.0, 255.0, 1e4, kInfinity}) {
        expectBits(context, pixels, node(Operation::kNearColor, red, 1, 100, distance),
                   [&](const double* pixel) {
                     const auto square = [](double value) { return value * value; };
                     return square(pixel[0] - red) + square(pixel[1] - 1) + square(pixel[2] - 100) <=
                            square(distance);
                   });
      }
    }
  });
});

const Test kTrees("combined criteria hold across blocks, and leave the last word's spare bits clear", [] {
  forEachImage(4200, [](const Context& context, const Pixels& pixels) {
    const Program tree = node(Operation::kAnyOf, 2) + node(Operation::kNot) + node(Operation::kAbove, 0, 0) +
                         node(Operation::kAllOf, 2) + node(Operation::kAbove, 0, 1) +
                         node(Operation::kBelow, 0, 100);
    expectBits(context, pixels, tree,
               [](const double* pixel) { return !(pixel[0] > 0) || (pixel[0] > 1 && pixel[0] < 100); });
    if (pixels.image.channels < 3) return;
    expectBits(context, pixels, node(Operation::kNearColor, 0, 1, 2, 2), [](const double* pixel) {
      return pixel[0] * pixel[0] + (pixel[1] - 1) * (pixel[1] - 1) + (pixel[2] - 2) * (pixel[2] - 2) <= 4;
    });
  });
});

const Test kMalformed("malformed criteria are refused", [] {
  Program tooDeep;
  for (int depth = 0; depth < 100; ++depth) tooDeep = tooDeep + node(Operation::kNot);
  const Program above = node(Operation::kAbove);
  for (const Program& program :
       {Program{}, Program{1, 0, 0}, Program{8, 0, 0, 0, 0}, Program{std::nan(""), 0, 0, 0, 0}, above + above,
        node(Operation::kAbove, 2), node(Operation::kAbove, -3), node(Operation::kNearColor),
        node(Operation::kAllOf, 2e9) + above, tooDeep + above}) {
    expectThrow<InputError>([&] { const Criteria criteria(program, 2); }, "an error");
  }
});

}  // namespace
}  // namespace islets::test
