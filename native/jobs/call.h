#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "core/image/image.h"
#include "core/support/context.h"
#include "jobs/host.h"
#include "jobs/result.h"

namespace islets::jobs {

// Reads a job's arguments in order, and checks each. They are only numbers, booleans, typed arrays, handles
// and undefined, so reading one never runs a getter that could detach another.
class Call {
 public:
  // What must outlive the call for as long as its work runs.
  struct Holdings {
    explicit Holdings(ArrayStore& store) : arrays(store) {}

    ArrayStore& arrays;
    std::vector<Scratch<std::byte>> snapshots;
    Result result;
  };

  // The job's own arguments begin at `first`.
  Call(const Arguments& arguments, size_t first, const Context& context, Holdings& holdings, bool isAsync);

  bool isAsync() const { return isAsync_; }
  // For work that must be done before the call returns.
  const Context& context() const { return context_; }

  // Refuses arguments that nothing has read.
  void end() const;

  // Passes over the next argument if it is undefined. An absent image is one undefined too.
  bool skipAbsent();
  bool flag();
  // Any number, NaN included.
  double number();
  uint32_t integer(uint32_t most = UINT32_MAX);

  // By its place in the list.
  template <class Enum>
  Enum choice(std::initializer_list<Enum> options) {
    return options.begin()[integer(static_cast<uint32_t>(options.size() - 1))];
  }
  template <class Enum>
  std::vector<Named<Enum>> choices(std::initializer_list<Named<Enum>> options) {
    std::vector<Named<Enum>> chosen;
    for (const uint32_t place : array<uint32_t>()) {
      require(place < options.size(), "a known name");
      chosen.push_back(options.begin()[place]);
    }
    return chosen;
  }

  // Inputs cannot change while the work runs: an async call, or one on shared memory, gets a copy.
  ArrayView anyArray();
  template <class T>
  std::span<const T> array() {
    return elements<T>(anyArray());
  }
  // Width, height, and depth or undefined.
  Shape shape();
  // Data, a shape and channels.
  ImageView image();

  // The caller's own memory, for work that reads each sample once or only copies it, and so is safe even if
  // another thread writes to it. Not for use after an async call has returned.
  ArrayView borrowArray();
  ImageView borrowImage();

  // The caller's own memory, to be written. Refused in an async call.
  ArrayView anyWritableArray();
  template <class T>
  std::span<T> writableArray() {
    return elements<T>(anyWritableArray());
  }

  // What a Handle in an earlier result holds. Refused in an async call.
  template <class T>
  std::shared_ptr<T> object() {
    return std::static_pointer_cast<T>(objectOfType(&NativeObject::marker<T>));
  }

  // An array for the result, which the work fills in place. It must set every element.
  Output<std::byte> output(SampleType type, size_t length) {
    return Output<std::byte>(holdings_.arrays.newArray(type, length));
  }
  template <class T>
  Output<T> output(size_t length) {
    return Output<T>(holdings_.arrays.newArray(sampleTypeOf<T>(), length));
  }

 private:
  template <class T>
  std::span<T> elements(ArrayView array) const {
    if (array.type != sampleTypeOf<T>()) refuse("a typed array of another element type");
    return {static_cast<T*>(array.data), array.length};
  }

  size_t next();
  ArrayView readArray(Arguments::Access access);
  ImageView imageOver(ArrayView array);
  void* copyOf(const void* data, size_t size);
  std::shared_ptr<void> objectOfType(const void* type);
  [[noreturn]] void refuse(const char* expected) const;

  const Arguments& arguments_;
  const Context& context_;
  Holdings& holdings_;
  bool isAsync_;
  size_t position_;
};

}  // namespace islets::jobs
