#include "core/image/criteria.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/image/pixel_tests.h"

namespace islets {
namespace {

using Node = Criteria::Node;
using Operation = Criteria::Operation;

constexpr size_t kNumbersPerNode = 5;
constexpr int kDeepestNesting = 64;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

int wholeNumber(double value, int least, int most) {
  require(value >= least && value <= most && value == std::floor(value), "well-formed criteria");
  return static_cast<int>(value);
}

// The next double towards `limit`, or NaN, which no pixel passes, if there is none.
double justPast(double bound, double limit) {
  return bound == limit ? std::nan("") : std::nextafter(bound, limit);
}

Node parse(std::span<const double>& program, uint32_t channels, int depth) {
  require(program.size() >= kNumbersPerNode && depth <= kDeepestNesting, "well-formed criteria");
  const auto operation =
      static_cast<Operation>(wholeNumber(program[0], 0, static_cast<int>(Operation::kNot)));
  const std::span<const double> operands = program.subspan(1, kNumbersPerNode - 1);
  program = program.subspan(kNumbersPerNode);

  Node node;
  node.operation = operation;
  const auto readRange = [&](double low, double high) {
    node.operation = Operation::kBetween;
    node.channel = wholeNumber(operands[0], Criteria::kLuma, static_cast<int>(channels) - 1);
    if (node.channel < 0 && channels < 3) node.channel = 0;
    node.low = low;
    node.high = high;
  };
  const auto readChildren = [&](int count) {
    while (count-- > 0) node.children.push_back(parse(program, channels, depth + 1));
  };
  switch (operation) {
    case Operation::kNonZero: break;
    case Operation::kAbove: readRange(justPast(operands[1], kInfinity), kInfinity); break;
    case Operation::kBelow: readRange(-kInfinity, justPast(operands[1], -kInfinity)); break;
    case Operation::kBetween: readRange(operands[1], operands[2]); break;
    case Operation::kNearColor:
      require(channels >= 3, "a colour image");
      node.color = {operands[0], operands[1], operands[2]};
      node.high = operands[3] * operands[3];
      break;
    case Operation::kAllOf:
    case Operation::kAnyOf: readChildren(wholeNumber(operands[0], 0, INT32_MAX)); break;
    case Operation::kNot: readChildren(1); break;
  }
  return node;
}

// `count` is at most kPixelsAtOnce.
void evaluate(const Node& node, const Kernel& kernel, const ImageView& image, size_t first, size_t count,
              uint64_t* words) {
  if (node.operation < Operation::kAllOf) return packPixelTest(node, kernel, image, first, count, words);

  // `not` is "none of" its one child.
  const size_t wordCount = wordsFor(count);
  std::fill_n(words, wordCount, node.operation == Operation::kAnyOf ? 0 : kAllBits);
  uint64_t passed[wordsFor(kPixelsAtOnce)];
  for (const Node& child : node.children) {
    evaluate(child, kernel, image, first, count, passed);
    for (size_t word = 0; word < wordCount; ++word) {
      if (node.operation == Operation::kAnyOf) {
        words[word] |= passed[word];
      } else {
        words[word] &= node.operation == Operation::kNot ? ~passed[word] : passed[word];
      }
    }
  }
  words[wordCount - 1] &= lastWordBits(count);
}

}  // namespace

Criteria::Criteria() = default;

Criteria::Criteria(std::span<const double> program, uint32_t channels) : root_(parse(program, channels, 0)) {
  require(program.empty(), "well-formed criteria");
}

Criteria Criteria::above(double bound, int channel, uint32_t channels) {
  return atLeast(justPast(bound, kInfinity), channel, channels);
}

Criteria Criteria::atLeast(double bound, int channel, uint32_t channels) {
  return between(bound, kInfinity, channel, channels);
}

Criteria Criteria::between(double least, double most, int channel, uint32_t channels) {
  const double program[kNumbersPerNode] = {static_cast<double>(Operation::kBetween),
                                           static_cast<double>(channel), least, most};
  return {program, channels};
}

void Criteria::pack(const Kernel& kernel, const ImageView& image, size_t first, size_t count,
                    uint64_t* words) const {
  require(image.channels <= kMostChannels, "at most four channels");
  for (size_t done = 0; done < count; done += kPixelsAtOnce) {
    evaluate(root_, kernel, image, first + done, std::min(kPixelsAtOnce, count - done),
             words + done / kWordBits);
  }
}

}  // namespace islets
