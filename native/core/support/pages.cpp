#include "core/support/pages.h"

#include <cstring>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace islets {

void requestPages([[maybe_unused]] const Context& context, [[maybe_unused]] std::span<std::byte> bytes) {
#ifdef __linux__
  // MADV_POPULATE_WRITE, which older headers lack. Linux refuses it before 5.14.
  constexpr int kPopulateWrite = 23;
  constexpr size_t kLeastWorthAsking = size_t{128} << 10;
  if (bytes.size() < kLeastWorthAsking) return;
  static const auto pageSize = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  const auto address = reinterpret_cast<uintptr_t>(bytes.data());
  for (size_t done = -address % pageSize, size = 0; done + pageSize <= bytes.size(); done += size) {
    context.throwIfCancelled();
    const size_t toNextHugePage = kHugePage - (address + done) % kHugePage;
    size = std::min(toNextHugePage, (bytes.size() - done) / pageSize * pageSize);
    // A huge page comes whole with one fault. madvise would lock all of the process's mappings while it
    // waited for the page, and the event loop's garbage collection would wait too.
    bytes[done] = std::byte{0};
    // The allocator may also have used this memory before. One page stands for the batch.
    unsigned char status = 0;
    if (mincore(&bytes[done + size - pageSize], pageSize, &status) == 0 && (status & 1) != 0) continue;
    if (madvise(&bytes[done], size, kPopulateWrite) != 0) return;
  }
#endif
}

void copyToNewPages(const Context& context, const void* from, std::span<std::byte> to) {
  context.parallelRanges(to.size(), kHugePage, [&](size_t begin, size_t end) {
    requestPages(context, to.subspan(begin, end - begin));
    std::memcpy(to.data() + begin, static_cast<const std::byte*>(from) + begin, end - begin);
  });
}

}  // namespace islets
