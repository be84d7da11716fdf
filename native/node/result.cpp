#include "node/result.h"

namespace islets::binding {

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
  set(name, [type, length, fill = std::move(fill)](const Realm& realm) {
    const NewArray array = realm.newArray(type, length, Fill::kNothing);
    fill(array.bytes);
    return array.value;
  });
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
