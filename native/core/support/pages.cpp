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
  constexpr size_t kBytesAtOnce = size_t{2} << 20;
  constexpr size_t kLeastWorthAsking = size_t{128} << 10;
  if (bytes.size() < kLeastWorthAsking) return;
  static const auto pageSize = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  const size_t head = -reinterpret_cast<uintptr_t>(bytes.data()) % pageSize;
  for (size_t done = head; done + pageSize <= bytes.size(); done += kBytesAtOnce) {
    context.throwIfCancelled();
    const size_t size = std::min(kBytesAtOnce, (bytes.size() - done) / pageSize * pageSize);
    // The allocator may have used this memory before. One page stands for the batch.
    unsigned char status = 0;
    if (mincore(&bytes[done + size - pageSize], pageSize, &status) == 0 && (status & 1) != 0) continue;
    if (madvise(&bytes[done], size, kPopulateWrite) != 0) return;
  }
#endif
}

void copyToNewPages(const Context& context, const void* from, std::span<std::byte> to) {
  constexpr size_t kBytesPerRange = size_t{2} << 20;
  context.parallelRanges(to.size(), kBytesPerRange, [&](size_t begin, size_t end) {
    requestPages(context, to.subspan(begin, end - begin));
    std::memcpy(to.data() + begin, static_cast<const std::byte*>(from) + begin, end - begin);
  });
}

}  // namespace islets
