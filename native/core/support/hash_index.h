#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <type_traits>

#include "core/support/context.h"

namespace islets {

// Numbers distinct keys from 0, in order of first appearance. A hash table with linear probing, whose slots
// hold only those numbers: the caller keeps the keys, in whatever array suits it.
//
// A key is a number, or a span of numbers. It holds no NaN and no -0, whose bits and `==` disagree.
class HashIndex {
 public:
  // It need not grow for the first `expected` keys.
  explicit HashIndex(const Context& context, size_t expected = 128) : context_(context) {
    allocate(std::bit_ceil(expected * 3 / 2 + 2));
    room_ = std::max(room_, expected);
  }

  // A new key gets the next number. From the next call on, keyOf(that number) must return it.
  template <class Key, class KeyOf>
  uint32_t numberOf(const Key& key, const KeyOf& keyOf) {
    uint32_t* slot = &slotOf(key, keyOf);
    if (*slot != kFree) return *slot;
    if (count_ == room_) {
      allocate(2 * slots_.size());
      for (uint32_t number = 0; number < count_; ++number) slotOf(keyOf(number), keyOf) = number;
      slot = &slotOf(key, keyOf);
    }
    return *slot = count_++;
  }

 private:
  static constexpr uint32_t kFree = UINT32_MAX;

  template <class Key>
  static auto partsOf(const Key& key) {
    if constexpr (std::is_arithmetic_v<Key>) {
      return std::span<const Key, 1>(&key, 1);
    } else {
      return key;
    }
  }

  // A whole number's bits are at the top of a double, and a product only carries bits upwards: hence the
  // shifts.
  template <class T>
  static uint64_t mix(uint64_t hash, T part) {
    constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    using Wide = std::conditional_t<std::is_floating_point_v<T>, double, uint64_t>;
    hash ^= std::bit_cast<uint64_t>(static_cast<Wide>(part));
    hash = (hash ^ hash >> 32) * kGoldenRatio;
    return (hash ^ hash >> 29) * kGoldenRatio;
  }

  // The slot that holds the key's number, or else the free one where it belongs.
  template <class Key, class KeyOf>
  uint32_t& slotOf(const Key& key, const KeyOf& keyOf) {
    const auto parts = partsOf(key);
    uint64_t hash = 0;
    for (const auto part : parts) hash = mix(hash, part);
    for (size_t place = hash >> 32;; ++place) {
      uint32_t& slot = slots_[place & (slots_.size() - 1)];
      if (slot == kFree || std::equal(parts.begin(), parts.end(), partsOf(keyOf(slot)).begin())) return slot;
    }
  }

  void allocate(size_t slots) {
    slots_ = context_.scratch<uint32_t>(slots);
    std::fill(slots_.begin(), slots_.end(), kFree);
    room_ = slots / 2;
  }

  const Context& context_;
  Scratch<uint32_t> slots_;
  size_t room_ = 0;  // The number of keys at which the table grows.
  uint32_t count_ = 0;
};

}  // namespace islets
