#include "jobs/generated/paint.h"

#include "core/paint/backdrop.h"
#include "core/paint/paint.h"

namespace islets::jobs {
namespace {

template <class Job>
Output<uint8_t> pictureFor(Call& call, const Job& job) {
  return call.output<uint8_t>(job.labels.shape.pixels() * (job.hasAlpha ? 4 : 3));
}

template <class Job>
void paintOver(const Context& context, const Job& job, std::span<uint8_t> out,
               FunctionRef<void(std::span<uint8_t> rgb)> drawGround) {
  const auto room = context.scratch<uint8_t>(job.hasAlpha ? job.labels.shape.pixels() * 3 : 0);
  const std::span<uint8_t> rgb = job.hasAlpha ? room.span() : out;
  drawGround(rgb);
  paintLabels(context, job.labels, job.style, rgb, job.noLabel);
  if (job.hasAlpha) addOpaqueAlpha(context, rgb, out);
}

}  // namespace

auto prepare(Call& call, ColorizeJob job) {
  const Rgb background{static_cast<uint8_t>(job.red), static_cast<uint8_t>(job.green),
                       static_cast<uint8_t>(job.blue)};
  return [=, out = pictureFor(call, job)](const Context& context) -> ColorizeJob::Fields {
    paintOver(context, job, out, [&](std::span<uint8_t> rgb) { fillBackdrop(context, background, rgb); });
    return {.data = out};
  };
}

auto prepare(Call& call, OverlayJob job) {
  require(job.image.shape == job.labels.shape, "an image and labels of one shape");
  require(job.image.channels <= 4, "1 to 4 channels");
  return [=, out = pictureFor(call, job)](const Context& context) -> OverlayJob::Fields {
    const DisplayRange range = job.range ? *job.range : displayRangeOf(context, job.image, job.nodata);
    paintOver(context, job, out,
              [&](std::span<uint8_t> rgb) { drawBackdrop(context, job.image, range, rgb, job.nodata); });
    return {.data = out};
  };
}

JobTable paintJobs() { return tableOf(PaintJobs{}); }

}  // namespace islets::jobs
