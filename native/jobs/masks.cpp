#include "jobs/generated/masks.h"

#include <vector>
#include "core/image/nodata.h"
#include "core/image/value_range.h"
#include "core/masks/binary_masks.h"
#include "core/masks/borders.h"
#include "core/masks/distance.h"
#include "core/masks/edges.h"
#include "core/masks/horizon.h"
#include "core/masks/otsu.h"
#include "core/masks/sauvola.h"

namespace islets::jobs {
namespace {

// For work that refuses NaN, and so `nodata` too.
GreyImage readComplete(const Context& context, const Plane& plane) {
  refuseNodata(context, plane);
  return Plane{plane.image, plane.source}.read(context);
}

SampleType typeOfComplete(const Plane& plane) { return Plane{plane.image, plane.source}.type(); }

// Writes the image's own values where `find` marks them.
void keepValues(const Context& context, const ImageView& image, std::span<std::byte> out,
                FunctionRef<void(std::span<uint8_t>)> find) {
  const auto mask = context.scratch<uint8_t>(image.shape.pixels());
  find(mask.span());
  keepMasked(image, mask.span(), out);
}

}  // namespace

auto prepare(Call& call, ThresholdJob job) {
  const auto out = call.output<uint8_t>(job.foreground.shape().pixels());
  return [job = std::move(job), out](const Context& context) -> ThresholdJob::Fields {
    writeMask(context, job.foreground, Mark::kForeground, out);
    return {.data = out};
  };
}

auto prepare(Call& call, OtsuThresholdsJob job) {
  const auto out = call.output<double>(job.isByChannel ? job.plane.image.channels : 1);
  return [job = std::move(job), out](const Context& context) -> OtsuThresholdsJob::Fields {
    Plane plane = job.plane;
    for (size_t i = 0; i < out.size(); ++i) {
      if (job.isByChannel) plane.source = static_cast<int>(i);
      out[i] = otsuThreshold(context, plane, job.mask ? &*job.mask : nullptr);
    }
    return {.thresholds = out};
  };
}

auto prepare(Call& call, OtsuJob job) {
  const auto out =
      call.output<uint8_t>(job.isByChannel ? job.plane.image.sampleCount() : job.plane.shape().pixels());
  return [job = std::move(job), out](const Context& context) -> OtsuJob::Fields {
    const Foreground* mask = job.mask ? &*job.mask : nullptr;
    job.isByChannel ? otsuMaskOfEachChannel(context, job.plane, mask, out)
                    : otsuMask(context, job.plane, mask, out);
    return {.data = out};
  };
}

auto prepare(Call& call, SauvolaJob job) {
  const auto out = call.output<uint8_t>(job.plane.shape().pixels());
  return [=](const Context& context) -> SauvolaJob::Fields {
    sauvola(context, readComplete(context, job.plane).view, job.settings, out);
    return {.data = out};
  };
}

auto prepare(Call& call, HysteresisJob job) {
  const auto out = call.output<uint8_t>(job.plane.shape().pixels());
  return [=](const Context& context) -> HysteresisJob::Fields {
    const GreyImage image = readComplete(context, job.plane);
    refuseNaN(image.view);
    hysteresis(context, image.view, job.lower, job.higher, out);
    return {.data = out};
  };
}

auto prepare(Call& call, FillHolesJob job) {
  const auto out = call.output<uint8_t>(job.foreground.shape().pixels());
  return [job = std::move(job), out](const Context& context) -> FillHolesJob::Fields {
    fillHoles(context, job.foreground, job.neighbourhood, job.maxArea, out);
    return {.data = out};
  };
}

auto prepare(Call& call, BorderPixelsJob job) {
  const auto out = call.output(job.keepsValues ? typeOfComplete(job.plane) : SampleType::kUint8,
                               job.plane.shape().pixels());
  return [job, out, offsets = toOffsets(job.triples)](const Context& context) -> BorderPixelsJob::Fields {
    const GreyImage image = readComplete(context, job.plane);
    const auto find = [&](std::span<uint8_t> mask) { findBorders(context, image.view, offsets, mask); };
    if (job.keepsValues) {
      keepValues(context, image.view, out, find);
    } else {
      find(Output<uint8_t>(out.stored));
    }
    return {.data = out};
  };
}

auto prepare(Call& call, SurfaceBorderPixelsJob job) {
  const auto out = call.output(typeOfComplete(job.plane), job.plane.shape().pixels());
  return [=](const Context& context) -> SurfaceBorderPixelsJob::Fields {
    const GreyImage volume = readComplete(context, job.plane);
    keepValues(context, volume.view, out,
               [&](std::span<uint8_t> mask) { findSurfaceBorders(context, volume.view, mask); });
    return {.data = out};
  };
}

auto prepare(Call& call, DistanceTransformJob job) {
  const auto out = call.output<float>(job.foreground.shape().pixels());
  return [job = std::move(job), out](const Context& context) -> DistanceTransformJob::Fields {
    distanceTransform(context, job.foreground, job.spacing, out);
    return {.data = out};
  };
}

auto prepare(Call& call, GradientJob job) {
  const auto out = call.output<float>(job.plane.shape().pixels());
  return [=](const Context& context) -> GradientJob::Fields {
    gradient(context, readComplete(context, job.plane).view, job.sigma, out);
    return {.data = out};
  };
}

auto prepare(Call& call, CannyJob job) {
  const auto out = call.output<uint8_t>(job.plane.shape().pixels());
  return [=](const Context& context) -> CannyJob::Fields {
    canny(context, readComplete(context, job.plane).view, job.settings, out);
    return {.data = out};
  };
}

auto prepare(Call&, HorizonByThresholdJob job) {
  return [=](const Context& context) -> HorizonByThresholdJob::Fields {
    const auto mask = context.scratch<uint8_t>(job.plane.shape().pixels());
    refuseNodata(context, job.plane);
    findDarkPixels(context, job.plane.image, job.threshold, mask.span());
    const Foreground dark(ImageView::of(mask.data(), job.plane.shape()));
    return {.points = horizon(context, dark, job.borderLength, job.offset)};
  };
}

auto prepare(Call&, HorizonByCriteriaJob job) {
  return [job = std::move(job)](const Context& context) -> HorizonByCriteriaJob::Fields {
    return {.points = horizon(context, job.dark, job.borderLength, job.offset)};
  };
}

JobTable masksJobs() { return tableOf(MasksJobs{}); }

}  // namespace islets::jobs
