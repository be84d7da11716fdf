#include "jobs/call.h"

#include <cmath>
#include <optional>
#include <string>

#include "core/support/pages.h"
#include "jobs/failure.h"

namespace islets::jobs {

using Access = Arguments::Access;

Call::Call(const Arguments& arguments, size_t first, const Context& context, Holdings& holdings, bool isAsync)
    : arguments_(arguments), context_(context), holdings_(holdings), isAsync_(isAsync), position_(first) {}

void Call::refuse(const char* expected) const {
  throw WrongType("Expected " + std::string(expected) + " as native argument " + std::to_string(position_));
}

size_t Call::next() {
  if (position_++ >= arguments_.count()) refuse("a value");
  return position_ - 1;
}

void Call::end() const { require(position_ >= arguments_.count(), "fewer arguments"); }

bool Call::skipAbsent() {
  const bool isAbsent = position_ >= arguments_.count() || arguments_.isUndefined(position_);
  if (isAbsent) ++position_;
  return isAbsent;
}

bool Call::flag() {
  const std::optional<bool> value = arguments_.flag(next());
  if (!value) refuse("a boolean");
  return *value;
}

double Call::number() {
  const std::optional<double> value = arguments_.number(next());
  if (!value) refuse("a number");
  return *value;
}

uint32_t Call::integer(uint32_t most) {
  const double value = number();
  require(value >= 0 && value <= most && value == std::floor(value), "a whole number within its range");
  return static_cast<uint32_t>(value);
}

ArrayView Call::readArray(Access access) {
  const std::optional<Arguments::TypedArray> array = arguments_.array(next(), access);
  if (!array) refuse("a typed array");
  ArrayView view = array->view;
  if (access == Access::kRead && (isAsync_ || array->isShared))
    view.data = copyOf(view.data, view.bytes().size());
  return view;
}

void* Call::copyOf(const void* data, size_t size) {
  const std::span<std::byte> copy =
      holdings_.snapshots.emplace_back(context_.scratch<std::byte>(size)).span();
  copyToNewPages(context_, data, copy);
  return copy.data();
}

ArrayView Call::anyArray() { return readArray(Access::kRead); }

ArrayView Call::borrowArray() { return readArray(Access::kBorrow); }

ArrayView Call::anyWritableArray() {
  require(!isAsync_, "a sync call for a job that writes to its argument");
  return readArray(Access::kWrite);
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

std::shared_ptr<void> Call::objectOfType(const void* type) {
  require(!isAsync_, "a sync call for a job that has state");
  const NativeObject* object = arguments_.object(next());
  if (object == nullptr || object->type != type) refuse("a handle");
  return object->state;
}

}  // namespace islets::jobs
