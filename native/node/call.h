#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/support/context.h"
#include "core/support/image.h"
#include "node/realm.h"
#include "node/result.h"

namespace islets::binding {

// JavaScript sees a TypeError.
class WrongType : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

struct ArrayView {
  void* data;
  SampleType type;
  size_t length;

  std::span<std::byte> bytes() const { return {static_cast<std::byte*>(data), length * sampleSize(type)}; }
};

// Reads a job's arguments in order, and checks each. They are only numbers, booleans, typed arrays, handles
// and undefined, so reading one never runs a getter that could detach another. C++ leaves the order of a
// function's arguments open: read each into a variable of its own.
class Call {
 public:
  // What must outlive the call for as long as its work runs.
  struct Holdings {
    std::vector<Scratch<std::byte>> snapshots;
    Result result;
  };

  Call(const Realm& realm, const Context& context, std::span<const napi_value> arguments, Holdings& holdings,
       bool isAsync);

  bool isAsync() const { return isAsync_; }
  // For work that must be done before the call returns.
  const Context& context() const { return context_; }

  // Passes over the next argument if it is undefined. An absent image is one undefined too.
  bool skipAbsent();
  bool flag();
  // Any number, NaN included.
  double number();
  uint32_t integer(uint32_t most = UINT32_MAX);

  template <class Enum>
  Enum choice(Enum last) {
    return static_cast<Enum>(integer(static_cast<uint32_t>(last)));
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
  ImageView snapshot(ImageView image);

  // The caller's own memory, to be written. Refused in an async call.
  ArrayView anyWritableArray();
  template <class T>
  std::span<T> writableArray() {
    return elements<T>(anyWritableArray());
  }

  // What Result::setObject handed out. Refused in an async call.
  template <class T>
  std::shared_ptr<T> object() {
    return std::static_pointer_cast<T>(objectOfType(&NativeObject::marker<T>));
  }

  // Adds to the result an array that the work fills in place. With Fill::kNothing it must set every element.
  std::span<std::byte> output(const char* name, SampleType type, size_t length, Fill fill = Fill::kZeros);
  template <class T>
  std::span<T> output(const char* name, size_t length, Fill fill = Fill::kZeros) {
    return {reinterpret_cast<T*>(output(name, sampleTypeOf<T>(), length, fill).data()), length};
  }

 private:
  template <class T>
  std::span<T> elements(ArrayView array) const {
    if (array.type != sampleTypeOf<T>()) refuse("a typed array of another element type");
    return {static_cast<T*>(array.data), array.length};
  }

  napi_value next();
  ArrayView readArray(bool mustHoldStill);
  ImageView imageOver(ArrayView array);
  void* copyOf(const void* data, size_t size);
  std::shared_ptr<void> objectOfType(const void* type);
  [[noreturn]] void refuse(const char* expected) const;

  const Realm& realm_;
  const Context& context_;
  std::span<const napi_value> arguments_;
  Holdings& holdings_;
  bool isAsync_;
  size_t position_ = 0;
};

}  // namespace islets::binding
