#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/support/context.h"
#include "core/support/image.h"
#include "node/realm.h"

namespace islets::binding {

// The fields of the object that a job returns. They are set on any thread and become JavaScript values later.
// Names are string literals.
class Result {
 public:
  void setNumber(const char* name, double value);

  // A typed array whose length only the work could tell. For the others, see Call::output.
  template <class T>
  void setArray(const char* name, std::vector<T> values) {
    const auto kept = std::make_shared<const std::vector<T>>(std::move(values));
    setArray<T>(name, kept->size(),
                [kept](std::span<T> out) { std::copy(kept->begin(), kept->end(), out.begin()); });
  }

  // The same, written straight into JavaScript's memory by `fill`, which must set every element.
  template <class T, class Filler>
  void setArray(const char* name, size_t length, Filler fill) {
    setBytes(name, sampleTypeOf<T>(), length, [length, fill = std::move(fill)](std::span<std::byte> bytes) {
      fill(std::span<T>(reinterpret_cast<T*>(bytes.data()), length));
    });
  }

  // The same, for an element type that is known only at run time.
  void setBytes(const char* name, SampleType type, size_t length,
                std::function<void(std::span<std::byte>)> fill);

  // A handle, for Call::object to read in later calls.
  template <class T>
  void setObject(const char* name, std::shared_ptr<T> state) {
    set(name, [object = NativeObject{&NativeObject::marker<T>, std::move(state)}](const Realm& realm) {
      return realm.newHandle(object);
    });
  }

  void set(const char* name, std::function<napi_value(const Realm&)> make);

  // toObject allocates and fills the arrays from setArray and setBytes, unless the two steps below have done
  // so. The first needs the JavaScript thread; the second, which takes the time, runs on any. They pay off
  // when there is much to fill.
  bool hasMuchToFill() const;
  void allocateLateArrays(const Realm& realm);
  void fillLateArrays(const Context& context) const;

  napi_value toObject(const Realm& realm) const;

 private:
  struct LateArray;
  struct Field {
    const char* name;
    std::function<napi_value(const Realm&)> make;
  };
  std::vector<Field> fields_;
  std::vector<std::shared_ptr<LateArray>> lateArrays_;
};

}  // namespace islets::binding
