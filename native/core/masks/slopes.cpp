#include "core/masks/slopes.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <vector>

#include "core/image/convert.h"
#include "core/masks/convolve.h"
#include "core/masks/row_cache.h"

namespace islets {
namespace {

// Each thread gets one range, because the rows around a range are blurred again for it.
void forRowRanges(const Context& context, Shape shape, FunctionRef<void(size_t begin, size_t end)> body) {
  constexpr size_t kLeastPixelsEach = size_t{1} << 16;
  context.parallelRanges(shape.rows(),
                         (shape.rows() - 1) / context.threadsFor(shape.pixels(), kLeastPixelsEach) + 1, body);
}

// The row at some steps along y and z from another, stopping at the image's edge.
size_t rowNear(Shape shape, size_t row, ptrdiff_t alongY, ptrdiff_t alongZ) {
  const auto step = [](size_t from, ptrdiff_t steps, uint32_t side) {
    return static_cast<size_t>(std::clamp<int64_t>(static_cast<int64_t>(from) + steps, 0, side - 1));
  };
  return step(row % shape.height, alongY, shape.height) +
         step(row / shape.height, alongZ, shape.depth) * shape.height;
}

// Fills `margin` cells at each end with the nearest value between them.
void repeatEnds(std::span<double> padded, size_t margin) {
  std::fill_n(padded.begin(), margin, padded[margin]);
  std::fill_n(padded.rbegin(), margin, padded[padded.size() - margin - 1]);
}

// Blurs an image's rows along x and then y. It is quickest if they are asked for in order.
class SliceBlur {
 public:
  SliceBlur(const Context& context, const ImageView& image, std::span<const double> weights)
      : context_(context),
        image_(image),
        weights_(weights),
        radius_(weights.size() - 1),
        padded_(context.scratch<double>(image.shape.width + 2 * radius_)),
        alongX_(context, std::min<size_t>(2 * radius_ + 1, image.shape.height), image.shape.width) {
    listLines(shifts_, radius_, [&](ptrdiff_t shift) { return &padded_[radius_] + shift; });
  }

  void blurRow(size_t row, std::span<double> out) {
    if (radius_ == 0) return convertSamples(context_.kernel, image_, row * out.size(), out);
    listLines(rows_, radius_,
              [&](ptrdiff_t shift) { return blurredAlongX(rowNear(image_.shape, row, shift, 0)); });
    convolve(context_, weights_, rows_, out);
  }

 private:
  const double* blurredAlongX(size_t row) {
    return alongX_.get(row, [&](std::span<double> out) {
      convertSamples(context_.kernel, image_, row * out.size(), padded_.span().subspan(radius_, out.size()));
      repeatEnds(padded_.span(), radius_);
      convolve(context_, weights_, shifts_, out);
    });
  }

  const Context& context_;
  const ImageView& image_;
  std::span<const double> weights_;
  size_t radius_;
  Scratch<double> padded_;
  RowCache<double> alongX_;
  std::vector<const double*> shifts_, rows_;
};

Scratch<double> blurSlices(const Context& context, const ImageView& image, std::span<const double> weights) {
  const Shape shape = image.shape;
  auto slices = context.scratch<double>(shape.pixels());
  forRowRanges(context, shape, [&](size_t begin, size_t end) {
    SliceBlur blur(context, image, weights);
    for (size_t row = begin; row < end; ++row) {
      context.throwIfCancelled();
      blur.blurRow(row, {&slices[row * shape.width], shape.width});
    }
  });
  return slices;
}

ISLETS_INLINE double smoothed(double before, double centre, double after) {
  return (before + after) / 4 + centre / 2;
}

// Doubles that are not negative are in the order of their bits. Compared so, they cause no branch, and the
// loops around them vectorise.
ISLETS_INLINE double larger(double a, double b) {
  return std::bit_cast<double>(std::max(std::bit_cast<int64_t>(a), std::bit_cast<int64_t>(b)));
}
ISLETS_INLINE double smaller(double a, double b) {
  return std::bit_cast<double>(std::min(std::bit_cast<int64_t>(a), std::bit_cast<int64_t>(b)));
}

struct Slope {
  double x, y, z;

  ISLETS_INLINE float magnitude() const { return static_cast<float>(std::sqrt(x * x + y * y + z * z)); }

  // The step is along the steepest one, two or three axes: whichever gives the longest projection.
  template <bool kIsFlat>
  ISLETS_INLINE int32_t uphill() const {
    const double high = larger(std::abs(x), std::abs(y));
    const double low = smaller(std::abs(x), std::abs(y));
    const double most = kIsFlat ? high : larger(high, std::abs(z));
    const double middle = kIsFlat ? low : larger(low, smaller(high, std::abs(z)));
    const double alongTwo = (most + middle) / std::numbers::sqrt2;
    double cutoff = alongTwo > most ? middle : most;
    if constexpr (!kIsFlat) {
      const double least = smaller(low, std::abs(z));
      const double alongThree = (most + middle + least) * std::numbers::inv_sqrt3;
      cutoff = smaller(cutoff, alongThree > larger(most, alongTwo) ? least : most);
    }
    const auto step = [cutoff](double slope) {
      return int64_t{slope >= cutoff} - int64_t{slope <= -cutoff} + 1;
    };
    return static_cast<int32_t>(step(x) | step(y) << 2 | (kIsFlat ? 1 : step(z)) << 4);
  }
};

// The rows around one, by z and then y. An image has only the middle three.
using RowsAround = std::array<std::array<const double*, 3>, 3>;

// Sobel's operator on a stretch of a row: a difference on each axis, smoothed by 1 2 1 on the others.
template <bool kIsFlat>
class SobelStretch {
 public:
  static constexpr size_t kLength = 512;

  ISLETS_INLINE SobelStretch(const RowsAround& rows, size_t width, size_t first, size_t count) {
    const size_t before = first == 0 ? 0 : 1;
    const size_t after = first + count == width ? 0 : 1;
    for (size_t cell = 1 - before; cell < 1 + count + after; ++cell) {
      const size_t x = first + cell - 1;
      const auto overY = [&](size_t z) { return smoothed(rows[z][0][x], rows[z][1][x], rows[z][2][x]); };
      const auto acrossY = [&](size_t z) { return rows[z][2][x] - rows[z][0][x]; };
      if constexpr (kIsFlat) {
        smooth_[cell] = overY(1);
        alongY_[cell] = acrossY(1);
      } else {
        const std::array over{overY(0), overY(1), overY(2)};
        alongY_[cell] = smoothed(acrossY(0), acrossY(1), acrossY(2));
        smooth_[cell] = smoothed(over[0], over[1], over[2]);
        alongZ_[cell] = over[2] - over[0];
      }
    }
    if (before == 0) copyCell(1, 0);
    if (after == 0) copyCell(count, count + 1);
  }

  ISLETS_INLINE Slope at(size_t x) const {
    return {(smooth_[x + 2] - smooth_[x]) / 2, smoothed(alongY_[x], alongY_[x + 1], alongY_[x + 2]) / 2,
            kIsFlat ? 0 : smoothed(alongZ_[x], alongZ_[x + 1], alongZ_[x + 2]) / 2};
  }

 private:
  ISLETS_INLINE void copyCell(size_t from, size_t to) {
    smooth_[to] = smooth_[from];
    alongY_[to] = alongY_[from];
    if constexpr (!kIsFlat) alongZ_[to] = alongZ_[from];
  }

  std::array<double, kLength + 2> smooth_, alongY_, alongZ_;
};

template <bool kIsFlat>
void measureRow(const Context& context, const RowsAround& rows, size_t width, size_t row, float* magnitudes,
                StepCode* uphill) {
  using Stretch = SobelStretch<kIsFlat>;
  for (size_t first = 0; first < width; first += Stretch::kLength) {
    context.throwIfCancelled();
    runOn(context.kernel, [=, pixel = row * width + first] {
      const size_t count = std::min(Stretch::kLength, width - first);
      const Stretch sobel(rows, width, first, count);
      for (size_t x = 0; x < count; ++x) magnitudes[pixel + x] = sobel.at(x).magnitude();
      if (uphill == nullptr) return;
      std::array<int32_t, Stretch::kLength> codes;
      for (size_t x = 0; x < count; ++x) codes[x] = sobel.at(x).template uphill<kIsFlat>();
      std::transform(codes.data(), codes.data() + count, uphill + pixel,
                     [](int32_t code) { return static_cast<StepCode>(code); });
    });
  }
}

void measureImage(const Context& context, const ImageView& image, std::span<const double> weights,
                  float* magnitudes, StepCode* uphill) {
  forRowRanges(context, image.shape, [&](size_t begin, size_t end) {
    SliceBlur blur(context, image, weights);
    RowCache<double> blurred(context, std::min(3U, image.shape.height), image.shape.width);
    for (size_t row = begin; row < end; ++row) {
      RowsAround rows{};
      for (ptrdiff_t y = 0; y < 3; ++y) {
        const size_t source = rowNear(image.shape, row, y - 1, 0);
        rows[1][y] = blurred.get(source, [&](std::span<double> out) { blur.blurRow(source, out); });
      }
      measureRow<true>(context, rows, image.shape.width, row, magnitudes, uphill);
    }
  });
}

void measureVolume(const Context& context, const ImageView& image, std::span<const double> weights,
                   float* magnitudes, StepCode* uphill) {
  const Shape shape = image.shape;
  const Scratch<double> slices = blurSlices(context, image, weights);
  forRowRanges(context, shape, [&](size_t begin, size_t end) {
    // Three rows of each of three slices are in use, and are used again for the next slice if there is room.
    const size_t kept = std::min<size_t>(shape.height, std::max<size_t>(end - begin, 3));
    std::array blurred{RowCache<double>(context, kept, shape.width),
                       RowCache<double>(context, kept, shape.width),
                       RowCache<double>(context, kept, shape.width)};
    std::vector<const double*> lines;
    const auto blurredRow = [&](size_t row) {
      return blurred[row / shape.height % 3].get(row, [&](std::span<double> out) {
        listLines(lines, weights.size() - 1,
                  [&](ptrdiff_t shift) { return &slices[rowNear(shape, row, 0, shift) * shape.width]; });
        convolve(context, weights, lines, out);
      });
    };
    for (size_t row = begin; row < end; ++row) {
      RowsAround rows;
      for (ptrdiff_t z = 0; z < 3; ++z) {
        for (ptrdiff_t y = 0; y < 3; ++y) rows[z][y] = blurredRow(rowNear(shape, row, y - 1, z - 1));
      }
      measureRow<false>(context, rows, shape.width, row, magnitudes, uphill);
    }
  });
}

}  // namespace

void measureSlopes(const Context& context, const ImageView& image, double sigma, float* magnitudes,
                   StepCode* uphill) {
  const std::vector<double> weights = gaussianWeights(sigma);
  (image.shape.depth == 1 ? measureImage : measureVolume)(context, image, weights, magnitudes, uphill);
}

}  // namespace islets
