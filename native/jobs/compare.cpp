#include "jobs/generated/compare.h"

#include <memory>

#include "core/measure/matching.h"

namespace islets::jobs {
namespace {

using measure::Overlap;
using measure::Overlaps;
using SharedOverlaps = std::shared_ptr<const Overlaps>;

Array<uint32_t> column(const SharedOverlaps& found, uint32_t Overlap::*member) {
  return {found->pairs.size(), [=](std::span<uint32_t> out) {
            for (size_t row = 0; row < out.size(); ++row) out[row] = found->pairs[row].*member;
          }};
}

Array<double> iouColumn(const SharedOverlaps& found) {
  return {found->pairs.size(), [=](std::span<double> out) {
            for (size_t row = 0; row < out.size(); ++row) out[row] = found->iou(found->pairs[row]);
          }};
}

}  // namespace

auto prepare(Call&, OverlapsJob job) {
  return [=](const Context& context) -> OverlapsJob::Fields {
    const auto found = std::make_shared<const Overlaps>(measure::findOverlaps(context, job.a, job.b));
    return {.a = column(found, &Overlap::a),
            .b = column(found, &Overlap::b),
            .area = column(found, &Overlap::area),
            .iou = iouColumn(found)};
  };
}

auto prepare(Call&, MatchJob job) {
  return [=](const Context& context) -> MatchJob::Fields {
    const auto found = std::make_shared<Overlaps>(measure::findOverlaps(context, job.a, job.b));
    measure::Unmatched unmatched = measure::keepLargestMatching(context, *found, job.minIoU);
    double sumOfIoU = 0;
    for (const Overlap& pair : found->pairs) sumOfIoU += found->iou(pair);
    return {.a = column(found, &Overlap::a),
            .b = column(found, &Overlap::b),
            .area = column(found, &Overlap::area),
            .iou = iouColumn(found),
            .missed = std::move(unmatched.a),
            .spurious = std::move(unmatched.b),
            .sumOfIoU = sumOfIoU};
  };
}

JobTable compareJobs() { return tableOf(CompareJobs{}); }

}  // namespace islets::jobs
