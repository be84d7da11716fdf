#include "core/label/stream_totals.h"

namespace islets {

double WideSum::longDivision(uint64_t count) const {
  uint64_t whole = 0;
  uint64_t rest = high_;
  for (int bit = 63; bit >= 0; --bit) {
    rest = rest << 1 | (low_ >> bit & 1);
    whole = whole << 1 | (rest >= count);
    if (rest >= count) rest -= count;
  }
  return static_cast<double>(whole) + static_cast<double>(rest) / static_cast<double>(count);
}

}  // namespace islets
