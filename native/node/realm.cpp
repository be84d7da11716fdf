#include "node/realm.h"

#include <algorithm>
#include <cstdint>
#include <new>

#include "core/support/memory.h"
#include "jobs/failure.h"

namespace islets::binding {

using jobs::Failure;
using jobs::NativeObject;

namespace {

constexpr napi_type_tag kHandleTag{0x6a1c5e0f9b7d4c32, 0x8e4f21d7c3a9b605};

// Below this, skipping the zeroing saves less than the detour through a Buffer costs.
constexpr size_t kLeastWorthLeavingDirty = size_t{64} << 10;
constexpr size_t kLargestBuffer = 0x7fffffff;

// In the order of SampleType.
constexpr napi_typedarray_type kArrayTypes[] = {napi_uint8_array,   napi_int8_array,   napi_uint16_array,
                                                napi_int16_array,   napi_uint32_array, napi_int32_array,
                                                napi_float32_array, napi_float64_array};

napi_value property(napi_env env, napi_value object, const char* name) {
  napi_value value = nullptr;
  check(napi_get_named_property(env, object, name, &value));
  return value;
}

napi_value global(napi_env env, const char* name) {
  napi_value scope = nullptr;
  check(napi_get_global(env, &scope));
  return property(env, scope, name);
}

// Deno has no global Buffer, so the class is taken from an instance.
napi_value bufferClass(napi_env env) {
  napi_value buffer = nullptr;
  void* data = nullptr;
  check(napi_create_buffer(env, 1, &data, &buffer));
  return property(env, buffer, "constructor");
}

napi_value newError(napi_env env, const Failure& failure) {
  auto create = napi_create_error;
  if (failure.errorClass == Failure::Class::kTypeError) create = napi_create_type_error;
  if (failure.errorClass == Failure::Class::kRangeError) create = napi_create_range_error;
  napi_value codeValue = nullptr;
  napi_value messageValue = nullptr;
  napi_value error = nullptr;
  check(napi_create_string_utf8(env, failure.code, NAPI_AUTO_LENGTH, &codeValue));
  check(napi_create_string_utf8(env, failure.message, NAPI_AUTO_LENGTH, &messageValue));
  check(create(env, codeValue, messageValue, &error));
  return error;
}

}  // namespace

Reference::Reference(napi_env env, napi_value value) : reference_(nullptr, {env}) {
  napi_ref reference = nullptr;
  check(napi_create_reference(env, value, 1, &reference));
  reference_.reset(reference);
}

napi_value Reference::value() const {
  napi_value value = nullptr;
  check(napi_get_reference_value(reference_.get_deleter().env, reference_.get(), &value));
  return value;
}

Realm::Realm(napi_env env)
    : env_(env),
      arrayBufferClass_(env, global(env, "ArrayBuffer")),
      allocateUninitialised_(env, property(env, bufferClass(env), "allocUnsafeSlow")) {}

napi_value Realm::newArrayBuffer(size_t size) const {
  napi_value sizeValue = nullptr;
  napi_value made = nullptr;
  check(napi_create_double(env_, static_cast<double>(size), &sizeValue));
  if (size >= kLeastWorthLeavingDirty && size <= kLargestBuffer) {
    napi_value allocate = allocateUninitialised_.value();
    napi_value buffer = nullptr;
    if (napi_call_function(env_, allocate, allocate, 1, &sizeValue, &buffer) == napi_ok) {
      check(napi_get_typedarray_info(env_, buffer, nullptr, nullptr, nullptr, &made, nullptr));
      return made;
    }
  } else if (napi_new_instance(env_, arrayBufferClass_.value(), 1, &sizeValue, &made) == napi_ok) {
    return made;
  }
  napi_value refusal = nullptr;
  napi_get_and_clear_last_exception(env_, &refusal);
  throw std::bad_alloc();
}

NewArray Realm::newArray(SampleType type, size_t length) const {
  // Node 20 ends the process when asked for a longer view.
  if (length > std::min<size_t>(UINT32_MAX, SIZE_MAX / sampleSize(type))) throw std::bad_alloc();
  const size_t size = length * sampleSize(type);
  napi_value buffer = newArrayBuffer(size);
  napi_value array = nullptr;
  void* data = nullptr;
  check(napi_create_typedarray(env_, kArrayTypes[static_cast<size_t>(type)], length, buffer, 0, &array));
  check(napi_get_arraybuffer_info(env_, buffer, &data, nullptr));
  adviseHugePages(data, size);
  return {array, {static_cast<std::byte*>(data), size}};
}

napi_value Realm::newHandle(NativeObject object) const {
  auto owned = std::make_unique<NativeObject>(std::move(object));
  const auto finalize = [](napi_env, void* data, void*) {
    const std::unique_ptr<NativeObject> collected(static_cast<NativeObject*>(data));
  };
  napi_value handle = nullptr;
  check(napi_create_object(env_, &handle));
  check(napi_type_tag_object(env_, handle, &kHandleTag));
  check(napi_wrap(env_, handle, owned.get(), finalize, nullptr, nullptr));
  [[maybe_unused]] const NativeObject* ownedByHandle = owned.release();
  return handle;
}

const NativeObject* Realm::objectOf(napi_value value) const {
  napi_valuetype type = napi_undefined;
  bool isHandle = false;
  void* object = nullptr;
  check(napi_typeof(env_, value, &type));
  if (type == napi_object) check(napi_check_object_type_tag(env_, value, &kHandleTag, &isHandle));
  if (isHandle) check(napi_unwrap(env_, value, &object));
  return static_cast<const NativeObject*>(object);
}

napi_value Realm::errorFor(const std::exception_ptr& failure) const {
  napi_value error = nullptr;
  jobs::describeFailure(failure, [&](const Failure& described) { error = newError(env_, described); });
  return error;
}

}  // namespace islets::binding
