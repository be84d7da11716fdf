#include "jobs/generated/parts.h"

#include <array>
#include <cstring>
#include <vector>
#include "core/masks/partition.h"

namespace islets::jobs {

auto prepare(Call& call, CutPartsJob job) {
  const Partition partition(job.image.shape, {job.cutX, job.cutY, job.cutZ});
  std::vector<Output<std::byte>> parts;
  parts.reserve(Partition::kParts);
  for (size_t part = 0; part < Partition::kParts; ++part)
    parts.push_back(call.output(job.image.type, partition.shapeOf(part).pixels() * job.image.channels));
  return [=](const Context& context) -> CutPartsJob::Fields {
    const auto* whole = static_cast<const std::byte*>(job.image.data);
    const size_t size = job.image.pixelSize();
    partition.forEachRow(context, [&](size_t part, size_t inPart, size_t inWhole, size_t count) {
      std::memcpy(parts[part].data() + inPart * size, whole + inWhole * size, count * size);
    });
    return {parts[0], parts[1], parts[2], parts[3], parts[4], parts[5], parts[6], parts[7]};
  };
}

auto prepare(Call& call, JoinPartsJob job) {
  const Partition partition(job.shape, {job.cutX, job.cutY, job.cutZ});
  const std::array parts{job.part0, job.part1, job.part2, job.part3,
                         job.part4, job.part5, job.part6, job.part7};
  const SampleType type = parts[0].type;
  require(job.channels > 0, "1 to 4 channels");
  for (size_t part = 0; part < Partition::kParts; ++part) {
    const uint64_t samples = uint64_t{partition.shapeOf(part).pixels()} * job.channels;
    require(parts[part].type == type && parts[part].length == samples, "parts that fit together");
  }
  const auto out = call.output(type, job.shape.pixels() * job.channels);
  return [=, size = sampleSize(type) * job.channels](const Context& context) -> JoinPartsJob::Fields {
    partition.forEachRow(context, [&](size_t part, size_t inPart, size_t inWhole, size_t count) {
      std::memcpy(out.data() + inWhole * size, parts[part].bytes().data() + inPart * size, count * size);
    });
    return {.data = out};
  };
}

JobTable partsJobs() { return tableOf(PartsJobs{}); }

}  // namespace islets::jobs
