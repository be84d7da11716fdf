#include "jobs/result.h"

#include "core/support/pages.h"

namespace islets::jobs {

void Result::append(const char* name, Value&& value) {
  constexpr size_t kUsualFields = 4;
  if (fields_.empty()) fields_.reserve(kUsualFields);
  fields_.push_back({name, std::move(value)});
}

void Result::add(const char* name, Number number) { append(name, number); }

void Result::add(const char* name, NativeObject&& object) { append(name, std::move(object)); }

void Result::add(const char* name, AnyArray&& array) {
  bytesToFill_ += array.length * sampleSize(array.type);
  append(name, std::move(array));
}

bool Result::hasMuchToFill() const {
  constexpr size_t kLeastWorthAnotherThread = size_t{128} << 10;
  return bytesToFill_ >= kLeastWorthAnotherThread;
}

void Result::allocateLateArrays(ArrayStore& store) {
  for (Named<Value>& field : fields_) {
    auto* array = std::get_if<AnyArray>(&field.value);
    if (array != nullptr && !array->stored) array->stored = store.newArray(array->type, array->length);
  }
}

void Result::fillLateArrays(const Context& context) const {
  const auto fill = [&](size_t index) {
    const auto* array = std::get_if<AnyArray>(&fields_[index].value);
    if (array == nullptr || !array->fill) return;
    requestPages(context, array->stored->bytes);
    array->fill(array->stored->bytes);
  };
  if (hasMuchToFill()) return context.parallelFor(fields_.size(), fill);
  for (size_t index = 0; index < fields_.size(); ++index) fill(index);
}

}  // namespace islets::jobs
