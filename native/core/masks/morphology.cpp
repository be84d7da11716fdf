// A ball is a stack of chords along x, so a dilation is the union of the mask's rows, each moved by a chord's
// offset and widened by its reach. As in Horner's rule, the widening is shared: take the longest chords
// first, and before each shorter one widen what has been gathered by the difference. A chord then costs about
// one operation for 64 pixels. Erosion is the dilation of the background.

#include "core/masks/morphology.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "core/masks/binary_masks.h"
#include "core/masks/distance.h"

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 18;
constexpr size_t kLongestShift = kWordBits - 1;

struct Chord {
  int64_t y;
  int64_t z;
  size_t reach;
};

// The offsets within a radius.
class Ball {
 public:
  // The slack lets a radius of 0.3 reach three pixels of 0.1, whichever way they were rounded.
  Ball(double radius, Spacing spacing) : radius_(std::abs(radius) * (1 + 1e-12)), spacing_(spacing) {}

  // The size of a pixel, in radii.
  Spacing relativeSpacing() const {
    const auto inRadii = [this](double side) { return std::clamp(side / radius_, 1e-30, 2.0); };
    return {inRadii(spacing_.x), inRadii(spacing_.y), inRadii(spacing_.z)};
  }

  // Those that can join two pixels of the shape, longest first. None if distances would be quicker.
  std::optional<std::vector<Chord>> chordsWithin(Shape shape) const {
    constexpr size_t kMostChords = 4096;
    const Spacing side = relativeSpacing();
    const auto reachWithin = [](double room, double step, uint32_t length) {
      return static_cast<int64_t>(std::min<double>(std::sqrt(std::max(room, 0.0)) / step, length - 1));
    };
    const auto squared = [](int64_t steps, double step) {
      const double length = static_cast<double>(steps) * step;
      return length * length;
    };
    std::vector<Chord> chords;
    const int64_t reachZ = reachWithin(1, side.z, shape.depth);
    for (int64_t z = -reachZ; z <= reachZ; ++z) {
      const double room = 1 - squared(z, side.z);
      const int64_t reachY = reachWithin(room, side.y, shape.height);
      for (int64_t y = -reachY; y <= reachY; ++y) {
        if (chords.size() == kMostChords) return std::nullopt;
        chords.push_back(
            {y, z, static_cast<size_t>(reachWithin(room - squared(y, side.y), side.x, shape.width))});
      }
    }
    std::sort(chords.begin(), chords.end(), [](const Chord& a, const Chord& b) { return a.reach > b.reach; });
    return chords;
  }

 private:
  double radius_;
  Spacing spacing_;
};

// Rows of bits, with enough clear ones after each that no shift reaches the next row.
class BitImage {
 public:
  BitImage(const Context& context, Shape shape, size_t reach)
      : context_(context),
        shape_(shape),
        rowWords_(wordsFor(shape.width + std::min(reach, kLongestShift))),
        bandRows_(std::min<size_t>(kBandWords / rowWords_ + 1, shape.height)),
        words_(context.scratch<uint64_t>(shape.rows() * rowWords_)),
        inside_(bandRows_ * rowWords_) {
    for (size_t first = 0; first < inside_.size(); first += rowWords_) {
      std::fill_n(&inside_[first], wordsFor(shape.width), kAllBits);
      inside_[first + wordsFor(shape.width) - 1] = lastWordBits(shape.width);
    }
  }

  void read(const Foreground& mask) {
    forEachRow([&](size_t pixel, uint64_t* words) {
      words[rowWords_ - 1] = 0;
      mask.pack(context_.kernel, pixel, shape_.width, words);
    });
  }

  void write(std::span<uint8_t> out) const {
    forEachRow(
        [&](size_t pixel, const uint64_t* words) { unpackBits(words, out.subspan(pixel, shape_.width)); });
  }

  void invert() {
    forEachRow([&](size_t, uint64_t* words) {
      for (size_t word = 0; word < rowWords_; ++word) words[word] ^= inside_[word];
    });
  }

  void dilate(std::span<const Chord> chords) {
    auto dilated = context_.scratch<uint64_t>(words_.size());
    const size_t bands = (shape_.height + bandRows_ - 1) / bandRows_;
    const size_t grain = kPixelsPerRange / (bandRows_ * shape_.width) + 1;
    context_.parallelRanges(bands * shape_.depth, grain, [&](size_t begin, size_t end) {
      Band band(*this);
      for (size_t index = begin; index < end; ++index)
        band.dilate(chords, index % bands * bandRows_, index / bands, dilated.data());
    });
    words_ = std::move(dilated);
  }

 private:
  static constexpr size_t kBandWords = 512;

  // Some rows of one slice of the result, few enough to stay in the first-level cache.
  class Band {
   public:
    explicit Band(const BitImage& image)
        : image_(image), gathered_(image.inside_.size() + 2), spare_(gathered_.size()) {}

    void dilate(std::span<const Chord> chords, size_t top, size_t z, uint64_t* out) {
      const size_t rows = std::min(image_.bandRows_, image_.shape_.height - top);
      std::fill(gathered_.begin(), gathered_.end(), 0);
      size_t reach = chords.front().reach;
      for (const Chord& chord : chords) {
        widen(reach - chord.reach);
        reach = chord.reach;
        gather(static_cast<int64_t>(top) + chord.y, static_cast<int64_t>(z) + chord.z);
      }
      widen(reach);
      std::copy_n(&gathered_[1], rows * image_.rowWords_, out + image_.firstWord(top, z));
    }

   private:
    void gather(int64_t top, int64_t z) {
      const int64_t first = std::max<int64_t>(top, 0);
      const int64_t end =
          std::min<int64_t>(top + static_cast<int64_t>(image_.bandRows_), image_.shape_.height);
      if (first >= end || z < 0 || z >= image_.shape_.depth) return;
      image_.context_.throwIfCancelled();
      const uint64_t* from =
          &image_.words_[image_.firstWord(static_cast<size_t>(first), static_cast<size_t>(z))];
      uint64_t* to = &gathered_[1 + static_cast<size_t>(first - top) * image_.rowWords_];
      runOn(image_.context_.kernel, [from, to, count = static_cast<size_t>(end - first) * image_.rowWords_] {
        for (size_t word = 0; word < count; ++word) to[word] |= from[word];
      });
    }

    // Each shift can be one more than all before it together, and leave no gap.
    void widen(size_t reach) {
      for (size_t done = 0; done < reach;) {
        image_.context_.throwIfCancelled();
        const size_t shift = std::min({done + 1, reach - done, kLongestShift});
        runOn(image_.context_.kernel,
              [shift, inside = std::span(image_.inside_), from = gathered_.data(), to = &spare_[1]] {
                for (size_t word = 0; word < inside.size(); ++word) {
                  const uint64_t own = from[word + 1];
                  const uint64_t carried = from[word] >> (kWordBits - shift) | from[word + 2]
                                                                                   << (kWordBits - shift);
                  to[word] = (own | own << shift | own >> shift | carried) & inside[word];
                }
              });
        std::swap(gathered_, spare_);
        done += shift;
      }
    }

    const BitImage& image_;
    std::vector<uint64_t> gathered_, spare_;  // With a clear word at each end.
  };

  size_t firstWord(size_t y, size_t z) const { return (z * shape_.height + y) * rowWords_; }

  template <class Visit>
  void forEachRow(Visit visit) const {
    context_.parallelRanges(shape_.rows(), kPixelsPerRange / shape_.width + 1, [&](size_t begin, size_t end) {
      for (size_t row = begin; row < end; ++row) visit(row * shape_.width, &words_[row * rowWords_]);
    });
  }

  const Context& context_;
  Shape shape_;
  size_t rowWords_;
  size_t bandRows_;
  Scratch<uint64_t> words_;
  std::vector<uint64_t> inside_;  // The bits of a band that are pixels.
};

// Costs the same for any radius. `spare` is working memory.
void dilateByDistance(const Context& context, BitImage& bits, Shape shape, const Ball& ball,
                      std::span<uint8_t> spare) {
  bits.invert();
  bits.write(spare);
  const auto radii = context.scratch<float>(spare.size());
  distanceTransform(context, Foreground(ImageView::of(spare.data(), shape)), ball.relativeSpacing(),
                    radii.span());
  bits.read(Foreground(ImageView::of(radii.data(), shape), Criteria::above(1)));
  bits.invert();
}

}  // namespace

void morph(const Context& context, const Foreground& mask, Morphology operation, double radius,
           Spacing spacing, std::span<uint8_t> out) {
  const Shape shape = mask.shape();
  require(out.size() == shape.pixels(), "room for each pixel");
  require(radius >= 0, "a radius of 0 or more");
  if (out.empty()) return;
  const Ball ball(radius, spacing);
  const auto chords = ball.chordsWithin(shape);
  BitImage bits(context, shape, chords ? chords->front().reach : 0);
  const auto dilate = [&] {
    chords ? bits.dilate(*chords) : dilateByDistance(context, bits, shape, ball, out);
  };

  bits.read(mask);
  if (operation == Morphology::kDilate || operation == Morphology::kClosing) dilate();
  if (operation != Morphology::kDilate) {
    bits.invert();
    dilate();
    bits.invert();
  }
  if (operation == Morphology::kOpening) dilate();
  bits.write(out);
}

}  // namespace islets
