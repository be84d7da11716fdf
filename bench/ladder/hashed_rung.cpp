// The first rung: hash maps of equivalences and components, a hash set of pixels for each component,
// floating-point corners, and a label image that is copied into the result.
#include <limits>
#include <unordered_map>
#include <unordered_set>

#include "two_pass.h"

namespace ladder {
namespace {

struct Corner {
  double x;
  double y;
};

struct Component {
  std::unordered_set<size_t> pixels;
  Corner topLeft{std::numeric_limits<double>::max(), std::numeric_limits<double>::max()};
  Corner bottomRight{0, 0};

  void add(size_t index, Corner at) {
    pixels.insert(index);
    topLeft = {std::min(topLeft.x, at.x), std::min(topLeft.y, at.y)};
    bottomRight = {std::max(bottomRight.x, at.x), std::max(bottomRight.y, at.y)};
  }
};

class HashedRung final : public Rung {
 public:
  void run(const Bitmap& bitmap) override {
    result_ = {};
    Equivalences<std::unordered_map<uint32_t, uint32_t>> equivalences;
    std::vector<uint32_t> labels = firstPass(bitmap, equivalences);
    secondPass(bitmap, equivalences, labels, [&](uint32_t label, uint32_t x, uint32_t y) {
      result_.components[label].add(size_t{y} * bitmap.width + x,
                                    {static_cast<double>(x), static_cast<double>(y)});
    });
    result_.labels = labels;
  }

  std::span<const uint32_t> labels() const override { return result_.labels; }

  std::vector<Box> boxes() const override {
    const auto whole = [](auto number) { return static_cast<uint32_t>(number); };
    std::vector<Box> boxes;
    for (const auto& [label, component] : result_.components) {
      if (label >= boxes.size()) boxes.resize(size_t{label} + 1);
      boxes[label] = {whole(component.pixels.size()), whole(component.topLeft.x), whole(component.topLeft.y),
                      whole(component.bottomRight.x), whole(component.bottomRight.y)};
    }
    return boxes;
  }

 private:
  struct {
    std::vector<uint32_t> labels;
    std::unordered_map<uint32_t, Component> components;
  } result_;
};

}  // namespace

std::unique_ptr<Rung> hashedRung() { return std::make_unique<HashedRung>(); }

}  // namespace ladder
