#pragma once

// The types of a result's fields. They are made on any thread, and the host turns them into JavaScript later.

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "core/support/context.h"
#include "jobs/host.h"

namespace islets::jobs {

template <class T>
struct Named {
  const char* name;  // A string literal.
  T value;
};

// From Call::output. Output<std::byte> is an array whose element type is known only at run time.
template <class T>
struct Output : std::span<T> {
  explicit Output(const StoredArray& array)
      : std::span<T>(reinterpret_cast<T*>(array.bytes.data()), array.bytes.size() / sizeof(T)),
        stored(array) {}

  StoredArray stored;
};

// A typed array of any element type.
struct AnyArray {
  using Filler = std::function<void(std::span<std::byte>)>;

  template <class T>
  AnyArray(const Output<T>& output) : stored(output.stored) {}

  // One whose length only the work could tell. `filler` writes straight into JavaScript's memory, and must
  // set every element.
  AnyArray(SampleType elementType, size_t elements, Filler filler)
      : type(elementType), length(elements), fill(std::move(filler)) {}

  std::optional<StoredArray> stored;
  SampleType type = SampleType::kUint8;
  size_t length = 0;
  Filler fill;
};

template <class T>
struct Array : AnyArray {
  Array(const Output<T>& output) : AnyArray(output) {}

  // Calls filler(std::span<T>) later.
  template <class TypedFiller>
  Array(size_t elements, TypedFiller filler)
      : AnyArray(sampleTypeOf<T>(), elements,
                 [elements, filler = std::move(filler)](std::span<std::byte> bytes) {
                   filler(std::span<T>(reinterpret_cast<T*>(bytes.data()), elements));
                 }) {}

  Array(std::vector<T> values) : Array(std::make_shared<const std::vector<T>>(std::move(values))) {}

 private:
  explicit Array(const std::shared_ptr<const std::vector<T>>& values)
      : Array(values->size(),
              [values](std::span<T> out) { std::copy(values->begin(), values->end(), out.begin()); }) {}
};

struct Number {
  Number(double number) : value(number) {}

  double value;
};

// For Call::object to read in later calls.
template <class T>
struct Handle : NativeObject {
  Handle(std::shared_ptr<T> object) : NativeObject{&marker<T>, std::move(object)} {}
};

// The fields of the object that a job returns.
class Result {
 public:
  using Value = std::variant<Number, AnyArray, NativeObject>;

  void add(const char* name, Number number);
  void add(const char* name, AnyArray&& array);
  void add(const char* name, NativeObject&& object);
  template <class T>
  void add(const char* name, std::optional<T>&& value) {
    if (value) add(name, std::move(*value));
  }
  template <class T>
  void addEach(std::vector<Named<T>>&& fields) {
    for (Named<T>& field : fields) add(field.name, std::move(field.value));
  }

  // Two steps complete the arrays whose lengths only the work could tell. The first needs the caller's
  // thread. The second takes the time and runs on any, which pays off when there is much to fill.
  void allocateLateArrays(ArrayStore& store);
  void fillLateArrays(const Context& context) const;
  bool hasMuchToFill() const;

  // After those steps, every array is stored.
  std::span<const Named<Value>> fields() const { return fields_; }

 private:
  void append(const char* name, Value&& value);

  std::vector<Named<Value>> fields_;
  size_t bytesToFill_ = 0;
};

}  // namespace islets::jobs
