#include "core/support/pages.h"

#include <algorithm>
#include <random>
#include <vector>

#include "test/harness.h"

namespace islets::test {
namespace {

const Test kCopy("a copy to new pages has every byte, and writes no other", [] {
  constexpr size_t kMegabyte = size_t{1} << 20;
  constexpr std::byte kUnwritten{0xff};
  std::vector<std::byte> from(5 * kMegabyte + 3);
  std::minstd_rand random(1);
  std::generate(from.begin(), from.end(), [&] { return static_cast<std::byte>(random() % 0xff); });
  forEachContext([&](const Context& context) {
    for (const size_t size : {size_t{0}, size_t{1}, 2 * kMegabyte, 2 * kMegabyte + 1, from.size()}) {
      std::vector<std::byte> guarded(size + 2, kUnwritten);
      const std::span<std::byte> to = std::span(guarded).subspan(1, size);
      copyToNewPages(context, from.data(), to);
      expect(std::equal(to.begin(), to.end(), from.begin()), std::to_string(size) + " bytes arrive");
      expect(guarded.front() == kUnwritten && guarded.back() == kUnwritten, "the bytes beside them stay");
    }
  });
});

}  // namespace
}  // namespace islets::test
