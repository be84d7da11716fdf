#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "jobs/job.h"
#include "web/slot.h"

namespace islets::web {

using Objects = std::map<double, jobs::NativeObject>;

// One call, from its arguments' arrival until JavaScript has copied its result out. It owns all their memory.
class Session final : jobs::Arguments, jobs::ArrayStore {
 public:
  Session(const Context& context, Objects& objects) : context_(context), objects_(objects) {}

  std::byte* allocate(SampleType type, size_t length);

  // The result's fields or else one failure, followed by a slot with no name.
  const Slot* run(const jobs::JobType& job, std::span<Slot> arguments) noexcept;

 private:
  size_t count() const override { return arguments_.size(); }
  bool isUndefined(size_t position) const override;
  std::optional<bool> flag(size_t position) const override;
  std::optional<double> number(size_t position) const override;
  std::optional<TypedArray> array(size_t position, Access access) const override;
  const jobs::NativeObject* object(size_t position) const override;
  jobs::StoredArray newArray(SampleType type, size_t length) override;

  Slot toSlot(const char* name, const jobs::Result::Value& value);

  Context context_;
  Objects& objects_;
  std::span<Slot> arguments_;
  std::vector<Scratch<std::byte>> memory_;
  std::vector<Slot> arrays_;
  std::vector<Slot> fields_;
  // Reporting a failure must not allocate.
  std::array<Slot, 2> failure_;
  std::array<char, 512> message_{};
};

}  // namespace islets::web
