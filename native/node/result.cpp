#include "node/result.h"

#include <optional>

namespace islets::binding {

struct Result::LateArray {
  SampleType type;
  size_t length;
  std::function<void(std::span<std::byte>)> fill;
  std::optional<Reference> allocated = std::nullopt;
  std::span<std::byte> bytes = {};

  napi_value toValue(const Realm& realm) const {
    if (allocated) return allocated->value();
    const NewArray array = realm.newArray(type, length, Fill::kNothing);
    fill(array.bytes);
    return array.value;
  }
};

void Result::set(const char* name, std::function<napi_value(const Realm&)> make) {
  fields_.push_back({name, std::move(make)});
}

void Result::setNumber(const char* name, double value) {
  set(name, [value](const Realm& realm) {
    napi_value number = nullptr;
    check(napi_create_double(realm.env(), value, &number));
    return number;
  });
}

void Result::setBytes(const char* name, SampleType type, size_t length,
                      std::function<void(std::span<std::byte>)> fill) {
  const auto late = std::make_shared<LateArray>(LateArray{type, length, std::move(fill)});
  lateArrays_.push_back(late);
  set(name, [late](const Realm& realm) { return late->toValue(realm); });
}

bool Result::hasMuchToFill() const {
  constexpr size_t kLeastWorthAnotherThread = size_t{128} << 10;
  size_t size = 0;
  for (const auto& late : lateArrays_) size += late->length * sampleSize(late->type);
  return size >= kLeastWorthAnotherThread;
}

void Result::allocateLateArrays(const Realm& realm) {
  for (const auto& late : lateArrays_) {
    const NewArray array = realm.newArray(late->type, late->length, Fill::kNothing);
    late->allocated.emplace(realm.env(), array.value);
    late->bytes = array.bytes;
  }
}

void Result::fillLateArrays(const Context& context) const {
  context.parallelFor(lateArrays_.size(),
                      [&](size_t index) { lateArrays_[index]->fill(lateArrays_[index]->bytes); });
}

napi_value Result::toObject(const Realm& realm) const {
  // Defined rather than assigned, so that no setter on Object.prototype runs while a field still reads an
  // input.
  std::vector<napi_property_descriptor> properties;
  properties.reserve(fields_.size());
  for (const Field& field : fields_) {
    properties.push_back({field.name, nullptr, nullptr, nullptr, nullptr, field.make(realm),
                          napi_default_jsproperty, nullptr});
  }
  napi_value object = nullptr;
  check(napi_create_object(realm.env(), &object));
  check(napi_define_properties(realm.env(), object, properties.size(), properties.data()));
  return object;
}

}  // namespace islets::binding
