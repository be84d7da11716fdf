#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "core/label/scanner.h"
#include "node/job.h"
#include "node/label_arguments.h"

namespace islets::binding {
namespace {

// Sets `records` to what `scan` reports: for each component its area; the least, the greatest and the mean
// coordinate of each axis; and, for the equal join, its value.
void setRecords(Result& result, const Scanner::Settings& settings, FunctionRef<void(Scanner::Report)> scan) {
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
  result.setArray("records", std::move(records));
}

Work prepareOpen(Call& call) {
  const Shape layer = call.shape();
  const SampleType type = call.borrowArray().type;
  const uint32_t channels = call.integer();
  // Braces read their arguments in order.
  const auto scanner = std::make_shared<Scanner>(Scanner::Settings{
      layer, type, channels, readCriteria(call, channels), readNeighbourhood(call), readJoin(call)});
  return [scanner](const Context&, Result& result) { result.setObject("scanner", scanner); };
}

Work preparePush(Call& call) {
  const auto scanner = call.object<Scanner>();
  const std::span<const std::byte> bytes = call.borrowArray().bytes();
  return [=](const Context& context, Result& result) {
    setRecords(result, scanner->settings(),
               [&](Scanner::Report report) { scanner->push(context, bytes, report); });
  };
}

Work prepareEnd(Call& call) {
  return [scanner = call.object<Scanner>()](const Context&, Result& result) {
    setRecords(result, scanner->settings(), [&](Scanner::Report report) { scanner->end(report); });
  };
}

Work prepareReset(Call& call) {
  return [scanner = call.object<Scanner>()](const Context&, Result&) { scanner->reset(); };
}

constexpr JobType kJobs[] = {{"openScanner", prepareOpen},
                             {"pushToScanner", preparePush},
                             {"endScanner", prepareEnd},
                             {"resetScanner", prepareReset}};

}  // namespace

std::span<const JobType> scannerJobs() { return kJobs; }

}  // namespace islets::binding
