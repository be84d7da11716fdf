#pragma once

#include <memory>
#include <utility>

#include "core/label/criteria.h"
#include "core/support/context.h"

namespace islets {

// The pixels of an image that pass some criteria, as rows of bits.
class Foreground {
 public:
  explicit Foreground(const ImageView& image, Criteria criteria = {})
      : image_(image), criteria_(std::move(criteria)) {}

  const Shape& shape() const { return image_.shape; }

  // The same pixels in the same order, cut into other rows.
  void reshape(Shape shape) { image_.shape = shape; }

  // Packs every pixel now, so that the image is not read again.
  void snapshot(const Context& context);

  // Sets a bit for each of `count` pixels from `first` on. The rest of the last word is cleared.
  void pack(const Kernel& kernel, size_t first, size_t count, uint64_t* words) const;

 private:
  ImageView image_;
  Criteria criteria_;
  std::shared_ptr<const Scratch<uint64_t>> snapshot_;
};

}  // namespace islets
