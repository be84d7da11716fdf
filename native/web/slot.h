#pragma once

#include <cstdint>

namespace islets::web {

// One argument or result field in the module's memory. lib/web/slots.ts reads and writes this layout.
struct Slot {
  enum class Kind : uint32_t {
    kOther,
    kUndefined,
    kFlag,
    kNumber,
    kArray,
    // An argument that the job may have changed, and so must be copied back.
    kWrittenArray,
    kHandle,
    // `type` is a Failure::Class, `name` the code, and `data` the message.
    kFailure,
  };

  // A number, a flag, a handle's id or an array's length.
  double number = 0;
  Kind kind = Kind::kOther;
  uint32_t type = 0;
  void* data = nullptr;
  const char* name = nullptr;
};

}  // namespace islets::web
