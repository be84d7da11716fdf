#pragma once

#include <node_api.h>

#include <cstddef>
#include <exception>
#include <memory>
#include <span>

#include "jobs/host.h"

namespace islets::binding {

// A Node-API call failed: JavaScript has an exception pending, or is shutting down. Calls that can run script
// go through check() because node-addon-api's own errors end the process when a worker is being terminated.
class ScriptFailed : public std::exception {};

inline void check(napi_status status) {
  if (status != napi_ok) throw ScriptFailed();
}

// Keeps a JavaScript object from being collected.
class Reference {
 public:
  Reference(napi_env env, napi_value value);
  napi_value value() const;

 private:
  struct Delete {
    napi_env env;
    void operator()(napi_ref reference) const { napi_delete_reference(env, reference); }
  };
  std::unique_ptr<napi_ref__, Delete> reference_;
};

struct NewArray {
  napi_value value;
  std::span<std::byte> bytes;
};

// Makes the JavaScript values of one thread.
class Realm {
 public:
  explicit Realm(napi_env env);

  napi_env env() const { return env_; }

  // Memory that V8 owns. Throws std::bad_alloc, where napi_create_arraybuffer would end the process.
  NewArray newArray(SampleType type, size_t length) const;

  napi_value newHandle(jobs::NativeObject object) const;
  // Null unless `value` came from newHandle.
  const jobs::NativeObject* objectOf(napi_value value) const;

  napi_value errorFor(const std::exception_ptr& failure) const;

 private:
  napi_value newArrayBuffer(size_t size) const;

  napi_env env_;
  Reference arrayBufferClass_;
  Reference allocateUninitialised_;
};

}  // namespace islets::binding
