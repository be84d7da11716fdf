#pragma once

#include <memory>
#include <utility>

#include "core/image/criteria.h"
#include "core/support/context.h"

namespace islets {

// The pixels of an image that pass some criteria, as rows of bits.
class Foreground {
 public:
  explicit Foreground(const ImageView& image, Criteria criteria = {})
      : image_(image), criteria_(std::move(criteria)) {}

  // From bits in which each row starts a word, and a spare word follows the last. Read it with packRows.
  static Foreground ofRows(Shape shape, Scratch<uint64_t> rows);

  const Shape& shape() const { return image_.shape; }

  // The same pixels in the same order, cut into other rows.
  void reshape(Shape shape) { image_.shape = shape; }

  // Packs every pixel now, so that the image is not read again.
  void snapshot(const Context& context);

  // Sets a bit for each of `count` pixels from `first` on. The rest of the last word is cleared.
  void pack(const Kernel& kernel, size_t first, size_t count, uint64_t* words) const;

  // Likewise for `count` whole rows from `first` on, each `rowWords` after the last. Clears the words
  // between.
  void packRows(const Kernel& kernel, size_t first, size_t count, size_t rowWords, uint64_t* words) const;

 private:
  ImageView image_;
  Criteria criteria_;
  std::shared_ptr<const Scratch<uint64_t>> snapshot_;
  size_t rowPadding_ = 0;  // The bits between one row of the snapshot and the next.
};

}  // namespace islets
