#include "core/support/memory.h"

#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace islets {
namespace {

constexpr size_t kCacheLine = 64;
constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kMostBlocksKept = 256;

ScratchPool::Block allocate(size_t size) {
  const std::align_val_t alignment{size >= kHugePage ? kHugePage : kCacheLine};
  ScratchPool::Block block{{static_cast<std::byte*>(::operator new(size, alignment)), {alignment}}, size};
  adviseHugePages(block.bytes.get(), size);
  return block;
}

}  // namespace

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
  return allocate(size);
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
