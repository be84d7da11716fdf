#include "web/session.h"

#include <new>

#include "jobs/failure.h"

namespace islets::web {

using Kind = Slot::Kind;

std::byte* Session::allocate(SampleType type, size_t length) {
  if (length > PTRDIFF_MAX / sampleSize(type)) throw std::bad_alloc();
  return memory_.emplace_back(context_.scratch<std::byte>(std::max<size_t>(length * sampleSize(type), 1)))
      .data();
}

const Slot* Session::run(const jobs::JobType& job, std::span<Slot> arguments) noexcept {
  try {
    arguments_ = arguments;
    jobs::Call::Holdings holdings(*this);
    runNow(job, *this, 0, context_, holdings);
    for (const auto& [name, value] : holdings.result.fields()) fields_.push_back(toSlot(name, value));
    fields_.emplace_back();
    return fields_.data();
  } catch (...) {
    jobs::describeFailure(std::current_exception(), [this](const jobs::Failure& failure) {
      std::strncpy(message_.data(), failure.message, message_.size() - 1);
      failure_[0] = {0, Kind::kFailure, static_cast<uint32_t>(failure.errorClass), message_.data(),
                     failure.code};
    });
    return failure_.data();
  }
}

Slot Session::toSlot(const char* name, const jobs::Result::Value& value) {
  Slot slot;
  if (const auto* array = std::get_if<jobs::AnyArray>(&value)) {
    slot = arrays_[array->stored->index];
  } else if (const auto* object = std::get_if<jobs::NativeObject>(&value)) {
    slot = {objects_.empty() ? 0 : objects_.rbegin()->first + 1, Kind::kHandle};
    objects_.emplace(slot.number, *object);
  } else {
    slot = {std::get<jobs::Number>(value).value, Kind::kNumber};
  }
  slot.name = name;
  return slot;
}

bool Session::isUndefined(size_t position) const { return arguments_[position].kind == Kind::kUndefined; }

std::optional<bool> Session::flag(size_t position) const {
  const Slot& slot = arguments_[position];
  return slot.kind == Kind::kFlag ? std::optional(slot.number != 0) : std::nullopt;
}

std::optional<double> Session::number(size_t position) const {
  const Slot& slot = arguments_[position];
  return slot.kind == Kind::kNumber ? std::optional(slot.number) : std::nullopt;
}

std::optional<jobs::Arguments::TypedArray> Session::array(size_t position, Access access) const {
  Slot& slot = arguments_[position];
  if (slot.kind != Kind::kArray) return std::nullopt;
  if (access == Access::kWrite) slot.kind = Kind::kWrittenArray;
  return TypedArray{{slot.data, static_cast<SampleType>(slot.type), static_cast<size_t>(slot.number)}, false};
}

const jobs::NativeObject* Session::object(size_t position) const {
  const Slot& slot = arguments_[position];
  const auto found = slot.kind == Kind::kHandle ? objects_.find(slot.number) : objects_.end();
  return found == objects_.end() ? nullptr : &found->second;
}

jobs::StoredArray Session::newArray(SampleType type, size_t length) {
  const std::span bytes{allocate(type, length), length * sampleSize(type)};
  arrays_.push_back({static_cast<double>(length), Kind::kArray, static_cast<uint32_t>(type), bytes.data()});
  return {arrays_.size() - 1, bytes};
}

}  // namespace islets::web
