#include "core/geometry/orientation.h"

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace islets {
namespace {

// Two doubles of at most 26 bits each, so that the product of any two such halves is exact. That also makes
// it harmless for a compiler to fuse the product with an addition.
std::array<double, 2> halves(double value) {
  constexpr uint64_t kLowBits = (uint64_t{1} << 27) - 1;
  const auto high = std::bit_cast<double>((std::bit_cast<uint64_t>(value) + kLowBits / 2 + 1) & ~kLowBits);
  return {high, value - high};
}

// A sum of up to six products, kept as doubles that do not overlap, the smallest first (Shewchuk, 1997).
class ExactSum {
 public:
  void addProduct(double a, double b) {
    for (const double first : halves(a)) {
      for (const double second : halves(b)) add(first * second);
    }
  }

  bool isPositive() const { return count_ > 0 && parts_[count_ - 1] > 0; }

 private:
  void add(double carry) {
    if (carry == 0) return;
    size_t kept = 0;
    for (size_t index = 0; index < count_; ++index) {
      const double part = parts_[index];
      const double sum = carry + part;
      const double partInSum = sum - carry;
      const double lost = (carry - (sum - partInSum)) + (part - partInSum);
      if (lost != 0) parts_[kept++] = lost;
      carry = sum;
    }
    if (carry != 0) parts_[kept++] = carry;
    count_ = kept;
  }

  std::array<double, 24> parts_{};
  size_t count_ = 0;
};

}  // namespace

bool turnsLeftExactly(PlanePoint a, PlanePoint b, PlanePoint c) {
  constexpr double kRoundingBound = 0x1p-51;
  const double left = (b.x - a.x) * (c.y - a.y);
  const double right = (b.y - a.y) * (c.x - a.x);
  if (std::abs(left - right) >= kRoundingBound * (std::abs(left) + std::abs(right))) return left > right;

  ExactSum area;
  const auto addEdge = [&](PlanePoint from, PlanePoint to) {
    area.addProduct(from.x, to.y);
    area.addProduct(-from.y, to.x);
  };
  addEdge(a, b);
  addEdge(b, c);
  addEdge(c, a);
  return area.isPositive();
}

}  // namespace islets
