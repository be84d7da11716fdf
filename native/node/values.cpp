#include "node/values.h"

namespace islets::binding {
namespace {

std::optional<SampleType> sampleTypeFor(napi_typedarray_type type) {
  switch (type) {
    case napi_uint8_array:
    case napi_uint8_clamped_array: return SampleType::kUint8;
    case napi_int8_array: return SampleType::kInt8;
    case napi_uint16_array: return SampleType::kUint16;
    case napi_int16_array: return SampleType::kInt16;
    case napi_uint32_array: return SampleType::kUint32;
    case napi_int32_array: return SampleType::kInt32;
    case napi_float32_array: return SampleType::kFloat32;
    case napi_float64_array: return SampleType::kFloat64;
    default: return std::nullopt;
  }
}

}  // namespace

bool NodeArguments::isUndefined(size_t position) const {
  napi_valuetype type = napi_undefined;
  check(napi_typeof(realm_.env(), values_[position], &type));
  return type == napi_undefined;
}

std::optional<bool> NodeArguments::flag(size_t position) const {
  bool value = false;
  if (napi_get_value_bool(realm_.env(), values_[position], &value) != napi_ok) return std::nullopt;
  return value;
}

std::optional<double> NodeArguments::number(size_t position) const {
  double value = 0;
  if (napi_get_value_double(realm_.env(), values_[position], &value) != napi_ok) return std::nullopt;
  return value;
}

std::optional<jobs::Arguments::TypedArray> NodeArguments::array(size_t position, Access access) const {
  // Node leaves this untouched for an array type that is newer than the API.
  napi_typedarray_type arrayType = napi_bigint64_array;
  size_t length = 0;
  void* data = nullptr;
  napi_value buffer = nullptr;
  bool isTypedArray = false;
  napi_value value = values_[position];
  check(napi_is_typedarray(realm_.env(), value, &isTypedArray));
  if (isTypedArray)
    check(napi_get_typedarray_info(realm_.env(), value, &arrayType, &length, &data, &buffer, nullptr));
  const std::optional<SampleType> type = sampleTypeFor(arrayType);
  if (!type) return std::nullopt;

  bool isPrivate = false;
  if (access == Access::kRead) check(napi_is_arraybuffer(realm_.env(), buffer, &isPrivate));
  return TypedArray{{data, *type, length}, !isPrivate};
}

const jobs::NativeObject* NodeArguments::object(size_t position) const {
  return realm_.objectOf(values_[position]);
}

jobs::StoredArray NodeArrays::newArray(SampleType type, size_t length) {
  const NewArray array = realm_.newArray(type, length);
  const size_t index = values_.size() + references_.size();
  if (isAsync_) {
    references_.emplace_back(realm_.env(), array.value);
  } else {
    values_.push_back(array.value);
  }
  return {index, array.bytes};
}

napi_value NodeArrays::toValue(const jobs::Result::Value& value) const {
  if (const auto* array = std::get_if<jobs::AnyArray>(&value)) {
    const size_t index = array->stored->index;
    return isAsync_ ? references_[index].value() : values_[index];
  }
  if (const auto* object = std::get_if<jobs::NativeObject>(&value)) return realm_.newHandle(*object);
  napi_value number = nullptr;
  check(napi_create_double(realm_.env(), std::get<jobs::Number>(value).value, &number));
  return number;
}

napi_value NodeArrays::toObject(const jobs::Result& result) const {
  // Defined rather than assigned, so that no setter on Object.prototype runs.
  std::vector<napi_property_descriptor> properties;
  properties.reserve(result.fields().size());
  for (const auto& [name, value] : result.fields()) {
    properties.push_back(
        {name, nullptr, nullptr, nullptr, nullptr, toValue(value), napi_default_jsproperty, nullptr});
  }
  napi_value object = nullptr;
  check(napi_create_object(realm_.env(), &object));
  check(napi_define_properties(realm_.env(), object, properties.size(), properties.data()));
  return object;
}

}  // namespace islets::binding
