#pragma once

// All that jobs ask of the runtime that calls them.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "core/image/image.h"

namespace islets::jobs {

struct ArrayView {
  void* data;
  SampleType type;
  size_t length;

  std::span<std::byte> bytes() const { return {static_cast<std::byte*>(data), length * sampleSize(type)}; }
};

// State that native code keeps between calls, such as a scanner's. JavaScript holds it as an opaque handle.
struct NativeObject {
  const void* type;
  std::shared_ptr<void> state;

  // Not const, or a linker could give two types' markers one address.
  template <class T>
  static inline char marker = 0;
};

// The values that one call was given. Each reader gives nothing for a value of another type.
class Arguments {
 public:
  enum class Access : uint8_t { kRead, kBorrow, kWrite };

  struct TypedArray {
    ArrayView view;
    // Another thread may write to it. Needed only for kRead.
    bool isShared;
  };

  virtual ~Arguments() = default;

  virtual size_t count() const = 0;
  virtual bool isUndefined(size_t position) const = 0;
  virtual std::optional<bool> flag(size_t position) const = 0;
  virtual std::optional<double> number(size_t position) const = 0;
  virtual std::optional<TypedArray> array(size_t position, Access access) const = 0;
  virtual const NativeObject* object(size_t position) const = 0;
};

// A typed array that an ArrayStore has made.
struct StoredArray {
  size_t index;
  std::span<std::byte> bytes;
};

// Makes the typed arrays of one job's result, and keeps them until that is delivered.
class ArrayStore {
 public:
  virtual ~ArrayStore() = default;

  // Its contents are arbitrary. Throws std::bad_alloc if there is no room. Only for the caller's own thread.
  virtual StoredArray newArray(SampleType type, size_t length) = 0;
};

}  // namespace islets::jobs
