#include "core/masks/box_extrema.h"

#include <algorithm>
#include <functional>

#include "core/simd/kernel.h"

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 17;

// Lines that lie side by side: position `at` of line `lane` is first[at * step + lane * laneStep].
template <class Real>
struct Lines {
  Real* first;
  size_t length;
  size_t step;
  size_t laneStep;
};

// Cut into blocks as long as the window, a line has each window as the tail of one block and the head of the
// next. So one sweep back through the blocks and one forward give every window's extreme.
template <class Real, class Beats, size_t kLanes, bool kLanesAbut>
class Slider {
 public:
  Slider(const Context& context, size_t length, size_t reach)
      : context_(context), reach_(reach), tails_(context.scratch<Lanes>(length)) {}

  void slide(Lines<Real> lines) const {
    const size_t window = 2 * reach_ + 1;
    runOn(context_.kernel, [lines, window, tails = tails_.data()] {
      for (size_t first = 0; first < lines.length; first += window) {
        size_t at = first + std::min(window, lines.length - first) - 1;
        Lanes tail = tails[at] = read(lines, at);
        while (at-- > first) tails[at] = tail = best(tail, read(lines, at));
      }
    });
    context_.throwIfCancelled();
    // The head runs `reach` ahead of what is written, so the line is its own output.
    runOn(context_.kernel, [lines, window, reach = reach_, tails = tails_.data()] {
      Lanes head = read(lines, 0);
      for (size_t at = 1; at < reach; ++at) head = best(head, read(lines, at));
      size_t inHead = reach;
      for (size_t at = 0; at < lines.length; ++at, ++inHead) {
        if (inHead == window) inHead = 0;
        const Lanes& tail = tails[at - std::min(at, reach)];
        const size_t last = at + reach;
        if (last < lines.length) head = inHead == 0 ? read(lines, last) : best(head, read(lines, last));
        // At the start, the first tail goes too far. At the end, the head's block may lie outside the line.
        write(lines, at, at < reach ? head : last - inHead < lines.length ? best(tail, head) : tail);
      }
    });
  }

 private:
  using Lanes = std::array<Real, kLanes>;

  ISLETS_INLINE static Real& cell(const Lines<Real>& lines, size_t at, size_t lane) {
    return lines.first[at * lines.step + (kLanesAbut ? lane : lane * lines.laneStep)];
  }
  ISLETS_INLINE static Lanes read(const Lines<Real>& lines, size_t at) {
    Lanes lanes;
    for (size_t lane = 0; lane < kLanes; ++lane) lanes[lane] = cell(lines, at, lane);
    return lanes;
  }
  ISLETS_INLINE static void write(const Lines<Real>& lines, size_t at, const Lanes& lanes) {
    for (size_t lane = 0; lane < kLanes; ++lane) cell(lines, at, lane) = lanes[lane];
  }
  ISLETS_INLINE static Lanes best(const Lanes& a, const Lanes& b) {
    Lanes lanes;
    for (size_t lane = 0; lane < kLanes; ++lane) lanes[lane] = Beats{}(a[lane], b[lane]) ? a[lane] : b[lane];
    return lanes;
  }

  const Context& context_;
  size_t reach_;
  Scratch<Lanes> tails_;
};

template <class Beats, size_t kLanes, bool kLanesAbut, class Real>
void slideAlongAxis(const Context& context, std::span<Real> values, size_t length, size_t step,
                    size_t reach) {
  const size_t grain = (kPixelsPerRange / length / kLanes + 1) * kLanes;
  context.parallelRanges(values.size() / length, grain, [&](size_t line, size_t end) {
    const Slider<Real, Beats, kLanes, kLanesAbut> wide(context, end - line >= kLanes ? length : 0, reach);
    const Slider<Real, Beats, 1, true> narrow(context, length, reach);
    while (line < end) {
      const Lines<Real> lines{&values[line / step * step * length + line % step], length, step, length};
      const bool isWide = end - line >= kLanes && (!kLanesAbut || step - line % step >= kLanes);
      isWide ? wide.slide(lines) : narrow.slide(lines);
      line += isWide ? kLanes : 1;
    }
  });
}

template <class Beats, class Real>
void spread(const Context& context, Shape shape, BoxReach reach, Real* first) {
  const std::span values(first, shape.pixels());
  if (values.empty()) return;
  const std::array sides{shape.width, shape.height, shape.depth};
  for (size_t axis = 0, step = 1; axis < sides.size(); step *= sides[axis++]) {
    const size_t within = std::min(reach[axis], sides[axis] - 1);
    if (within == 0) continue;
    if (step == 1) {
      slideAlongAxis<Beats, 4, false>(context, values, sides[axis], step, within);
    } else {
      slideAlongAxis<Beats, 128 / sizeof(Real), true>(context, values, sides[axis], step, within);
    }
  }
}

}  // namespace

void spreadExtreme(const Context& context, Shape shape, BoxReach reach, Extreme extreme, float* values) {
  extreme == Extreme::kLeast ? spread<std::less<>>(context, shape, reach, values)
                             : spread<std::greater<>>(context, shape, reach, values);
}

void spreadExtreme(const Context& context, Shape shape, BoxReach reach, Extreme extreme, double* values) {
  extreme == Extreme::kLeast ? spread<std::less<>>(context, shape, reach, values)
                             : spread<std::greater<>>(context, shape, reach, values);
}

}  // namespace islets
