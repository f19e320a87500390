#pragma once

#include <cstring>
#include <string>
#include <type_traits>
#include <vector>

#include "geometry/base/error.h"

namespace stipple {

/// Holds plain values, and vectors of them to any depth, as bytes for another process of the same build. They must be
/// taken out with the same types, in the order that they were put in. The bytes depend on the build, so do not store
/// them.
class PackedValues {
 public:
  PackedValues() = default;
  explicit PackedValues(std::string bytes) : bytes_(std::move(bytes)) {}

  template <class... Values>
  void put(const Values&... values) {
    (put_one(values), ...);
  }
  /// Throws DataError if the bytes run out.
  template <class... Values>
  void take(Values&... values) {
    (take_one(values), ...);
  }
  std::string bytes() && { return std::move(bytes_); }

 private:
  template <class Value>
  void put_one(const Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      bytes_.resize(bytes_.size() + sizeof value);
      std::memcpy(&bytes_[bytes_.size() - sizeof value], &value, sizeof value);
    } else {
      put_one(value.size());
      for (const auto& item : value) put_one(item);
    }
  }
  template <class Value>
  void take_one(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      need(sizeof value);
      std::memcpy(static_cast<void*>(&value), &bytes_[taken_], sizeof value);
      taken_ += sizeof value;
    } else {
      std::size_t size = 0;
      take_one(size);
      need(size);
      value.resize(size);
      for (auto& item : value) take_one(item);
    }
  }
  void need(std::size_t size) const {
    if (size > bytes_.size() - taken_)
      throw DataError("the plan is of another build; install the same one on every machine");
  }

  std::string bytes_;
  std::size_t taken_ = 0;
};

}  // namespace stipple
