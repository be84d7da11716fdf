#include "node/call.h"

#include <cmath>
#include <cstring>
#include <optional>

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

Call::Call(const Realm& realm, const Context& context, std::span<const napi_value> arguments,
           Holdings& holdings, bool isAsync)
    : realm_(realm), context_(context), arguments_(arguments), holdings_(holdings), isAsync_(isAsync) {}

void Call::refuse(const char* expected) const {
  throw WrongType("Expected " + std::string(expected) + " as native argument " + std::to_string(position_));
}

napi_value Call::next() {
  if (position_++ >= arguments_.size()) refuse("a value");
  return arguments_[position_ - 1];
}

bool Call::skipAbsent() {
  napi_valuetype type = napi_undefined;
  if (position_ < arguments_.size()) check(napi_typeof(realm_.env(), arguments_[position_], &type));
  if (type == napi_undefined) ++position_;
  return type == napi_undefined;
}

bool Call::flag() {
  bool value = false;
  if (napi_get_value_bool(realm_.env(), next(), &value) != napi_ok) refuse("a boolean");
  return value;
}

double Call::number() {
  double value = 0;
  if (napi_get_value_double(realm_.env(), next(), &value) != napi_ok) refuse("a number");
  return value;
}

uint32_t Call::integer(uint32_t most) {
  const double value = number();
  require(value >= 0 && value <= most && value == std::floor(value), "a whole number within its range");
  return static_cast<uint32_t>(value);
}

ArrayView Call::readArray(bool mustHoldStill) {
  // Node leaves this untouched for an array type that is newer than the API.
  napi_typedarray_type arrayType = napi_bigint64_array;
  size_t length = 0;
  void* data = nullptr;
  napi_value buffer = nullptr;
  bool isTypedArray = false;
  napi_value value = next();
  check(napi_is_typedarray(realm_.env(), value, &isTypedArray));
  if (isTypedArray)
    check(napi_get_typedarray_info(realm_.env(), value, &arrayType, &length, &data, &buffer, nullptr));
  const std::optional<SampleType> type = sampleTypeFor(arrayType);
  if (!type) refuse("a typed array");

  bool isPrivate = false;
  if (mustHoldStill) check(napi_is_arraybuffer(realm_.env(), buffer, &isPrivate));
  if (mustHoldStill && (isAsync_ || !isPrivate)) data = copyOf(data, length * sampleSize(*type));
  return {data, *type, length};
}

void* Call::copyOf(const void* data, size_t size) {
  void* copy = holdings_.snapshots.emplace_back(context_.scratch<std::byte>(size)).data();
  if (size > 0) std::memcpy(copy, data, size);
  return copy;
}

ArrayView Call::anyArray() { return readArray(true); }

ArrayView Call::borrowArray() { return readArray(false); }

ArrayView Call::anyWritableArray() {
  require(!isAsync_, "a sync call for a job that writes to its argument");
  return borrowArray();
}

Shape Call::shape() {
  Shape shape;
  shape.width = integer(kMaxPixels);
  shape.height = integer(kMaxPixels);
  shape.isVolume = !skipAbsent();
  if (shape.isVolume) shape.depth = integer(kMaxPixels);
  require(static_cast<double>(shape.rows()) * shape.width <= kMaxPixels, "at most 2147483647 pixels");
  return shape;
}

ImageView Call::imageOver(ArrayView array) {
  const Shape declared = shape();
  const ImageView image{array.data, array.type, declared, integer(UINT16_MAX)};
  require(image.channels > 0 && image.sampleCount() == array.length, "one sample for each pixel and channel");
  return image;
}

ImageView Call::image() { return imageOver(anyArray()); }

ImageView Call::borrowImage() { return imageOver(borrowArray()); }

ImageView Call::snapshot(ImageView image) {
  image.data = copyOf(image.data, image.shape.pixels() * image.pixelSize());
  return image;
}

std::shared_ptr<void> Call::objectOfType(const void* type) {
  require(!isAsync_, "a sync call for a job that has state");
  const NativeObject* object = realm_.objectOf(next());
  if (object == nullptr || object->type != type) refuse("a handle");
  return object->state;
}

std::span<std::byte> Call::output(const char* name, SampleType type, size_t length, Fill fill) {
  const NewArray array = realm_.newArray(type, length, fill);
  if (isAsync_) {
    // No script can reach the array before the job ends, so none can detach it.
    const auto kept = std::make_shared<Reference>(realm_.env(), array.value);
    holdings_.result.set(name, [kept](const Realm&) { return kept->value(); });
  } else {
    holdings_.result.set(name, [value = array.value](const Realm&) { return value; });
  }
  return array.bytes;
}

}  // namespace islets::binding
