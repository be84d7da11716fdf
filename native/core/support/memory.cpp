#include "core/support/memory.h"

#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace islets {
namespace {

constexpr size_t kCacheLine = 64;
constexpr size_t kMostBlocksKept = 256;

#ifdef __linux__
// Large blocks come straight from the system. Once glibc has freed one, it takes the next from a heap for
// each thread, and those seldom shrink.
constexpr size_t kLeastMapped = size_t{128} << 10;

std::byte* mapPages(size_t size) {
  static const auto pageSize = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  // Room to start at a huge page.
  const size_t slack = size >= kHugePage ? kHugePage : 0;
  if (size > SIZE_MAX / 2) throw std::bad_alloc();
  void* mapped = mmap(nullptr, size + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  if (slack == 0) return static_cast<std::byte*>(mapped);
  const size_t head = -reinterpret_cast<uintptr_t>(mapped) % kHugePage;
  std::byte* bytes = static_cast<std::byte*>(mapped) + head;
  if (head > 0) munmap(mapped, head);
  munmap(bytes + (size + pageSize - 1) / pageSize * pageSize, slack - head);
  adviseHugePages(bytes, size);
  return bytes;
}
#endif

// The small pages at the end of a large block can cost more to fault in than all its huge ones.
size_t roundedUp(size_t size) {
  constexpr size_t kLeastRounded = 4 * kHugePage;
  return size < kLeastRounded || size > SIZE_MAX / 2 ? size : (size + kHugePage - 1) / kHugePage * kHugePage;
}

std::byte* allocate(size_t size) {
#ifdef __linux__
  if (size >= kLeastMapped) return mapPages(size);
#endif
  return static_cast<std::byte*>(::operator new (size, std::align_val_t{kCacheLine}));
}

}  // namespace

void ScratchPool::Release::operator()(std::byte* bytes) const {
#ifdef __linux__
  if (size >= kLeastMapped) {
    munmap(bytes, size);
    return;
  }
#endif
  ::operator delete (bytes, std::align_val_t{kCacheLine});
}

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] size_t size) {
#ifdef MADV_HUGEPAGE
  const size_t head = -reinterpret_cast<uintptr_t>(data) % kHugePage;
  if (size < head + kHugePage) return;
  madvise(static_cast<std::byte*>(data) + head, (size - head) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

ScratchPool::ScratchPool(size_t keepAtMost) : keepAtMost_(keepAtMost) { kept_.reserve(kMostBlocksKept); }

ScratchPool::Block ScratchPool::take(size_t size) {
  {
    const std::lock_guard lock(mutex_);
    auto best = kept_.end();
    for (auto block = kept_.begin(); block != kept_.end(); ++block) {
      const bool fits = block->size >= size && block->size / 4 <= size;
      if (fits && (best == kept_.end() || block->size <= best->size)) best = block;
    }
    if (best != kept_.end()) {
      Block block = std::move(*best);
      kept_.erase(best);
      keptSize_ -= block.size;
      return block;
    }
  }
  size = roundedUp(size);
  return {{allocate(size), {size}}, size};
}

void ScratchPool::give(Block block) noexcept {
  if (block.size == 0 || block.size > keepAtMost_) return;
  const std::lock_guard lock(mutex_);
  while (kept_.size() == kMostBlocksKept || keptSize_ + block.size > keepAtMost_) {
    keptSize_ -= kept_.front().size;
    kept_.erase(kept_.begin());
  }
  keptSize_ += block.size;
  kept_.push_back(std::move(block));
}

}  // namespace islets
