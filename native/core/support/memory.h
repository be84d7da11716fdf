#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <new>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace islets {

inline constexpr size_t kHugePage = size_t{2} << 20;

// Call before the first write to a large array: faulting it in by small pages costs more than labelling it.
void adviseHugePages(void* data, size_t size);

// Keeps working memory between calls, up to a cap, so that a steady load causes no page faults.
class ScratchPool {
 public:
  struct Release {
    size_t size;
    void operator()(std::byte* bytes) const;
  };
  struct Block {
    std::unique_ptr<std::byte, Release> bytes;
    size_t size = 0;
  };

  explicit ScratchPool(size_t keepAtMost);

  Block take(size_t size);
  void give(Block block) noexcept;

 private:
  const size_t keepAtMost_;
  std::mutex mutex_;
  std::vector<Block> kept_;  // Oldest first.
  size_t keptSize_ = 0;
};

// An uninitialised array that goes back to its pool.
template <class T>
class Scratch {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Scratch() = default;
  Scratch(ScratchPool& pool, size_t size) : pool_(&pool), block_(pool.take(bytesFor(size))), size_(size) {}
  Scratch(Scratch&& other) noexcept { swap(other); }
  Scratch& operator=(Scratch&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Scratch() {
    if (pool_ != nullptr) pool_->give(std::move(block_));
  }

  T* data() const { return reinterpret_cast<T*>(block_.bytes.get()); }
  size_t size() const { return size_; }
  T* begin() const { return data(); }
  T* end() const { return data() + size_; }
  T& operator[](size_t index) const { return data()[index]; }
  std::span<T> span() const { return {data(), size_}; }

 private:
  static size_t bytesFor(size_t size) {
    if (size > SIZE_MAX / sizeof(T)) throw std::bad_alloc();
    return size * sizeof(T);
  }

  void swap(Scratch& other) noexcept {
    std::swap(pool_, other.pool_);
    std::swap(block_, other.block_);
    std::swap(size_, other.size_);
  }

  ScratchPool* pool_ = nullptr;
  ScratchPool::Block block_{};
  size_t size_ = 0;
};

}  // namespace islets
