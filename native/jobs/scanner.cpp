#include "jobs/generated/scanner.h"

#include <algorithm>
#include <array>
#include <memory>
#include <vector>
#include "core/label/scanner.h"

namespace islets::jobs {
namespace {

// What `scan` reports, in the layout that scanner.cjs describes.
std::vector<double> recordsOf(const Scanner::Settings& settings, FunctionRef<void(Scanner::Report)> scan) {
  const size_t axes = settings.layer.isVolume ? 3 : 2;
  const size_t values = settings.join.kind == Join::Kind::kEqual ? settings.channels : 0;
  std::vector<double> records;
  scan([&](const StreamTotals& component) {
    std::array<double, 1 + 3 * 3 + Criteria::kMostChannels> record;
    auto field = record.begin();
    *field++ = static_cast<double>(component.area);
    for (size_t axis = 0; axis < axes; ++axis) {
      *field++ = static_cast<double>(component.min[axis]);
      *field++ = static_cast<double>(component.max[axis]);
      *field++ = component.sum[axis].mean(component.area);
    }
    records.insert(records.end(), record.begin(), std::copy_n(component.value.begin(), values, field));
  });
  return records;
}

}  // namespace

auto prepare(Call&, OpenScannerJob job) {
  const auto scanner = std::make_shared<Scanner>(Scanner::Settings{job.layer, job.type, job.channels,
                                                                   toCriteria(job.program, job.channels),
                                                                   std::move(job.neighbourhood), job.join});
  return [scanner](const Context&) -> OpenScannerJob::Fields { return {.scanner = scanner}; };
}

auto prepare(Call&, PushToScannerJob job) {
  return [job = std::move(job)](const Context& context) -> PushToScannerJob::Fields {
    const auto push = [&](Scanner::Report report) { job.scanner->push(context, job.chunk.bytes(), report); };
    return {.records = recordsOf(job.scanner->settings(), push)};
  };
}

auto prepare(Call&, EndScannerJob job) {
  return [scanner = std::move(job.scanner)](const Context&) -> EndScannerJob::Fields {
    return {.records = recordsOf(scanner->settings(), [&](Scanner::Report report) { scanner->end(report); })};
  };
}

auto prepare(Call&, ResetScannerJob job) {
  return [scanner = std::move(job.scanner)](const Context&) { scanner->reset(); };
}

JobTable scannerJobs() { return tableOf(ScannerJobs{}); }

}  // namespace islets::jobs
