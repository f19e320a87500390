#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace stipple {

enum class FieldType { Integer, Real, Text };

/// The declaration of a field of a result, or of some neighbouring ones that one sentence explains. It makes the
/// fields, gives them their order and their type, and writes their reference page.
struct FieldSpec {
  /// Several names are separated by spaces. An entry without any marks where the input's own fields go.
  std::string_view names{};
  FieldType type = FieldType::Real;
  std::string_view meaning{};
  /// If the fields are there only under some condition, this says which, as in "With --simulations". They then come
  /// into being when they are set.
  std::string_view when{};
};

/// The fields of a layer, in their order. It holds them itself, so that a whole declaration can be a constant.
class Schema {
 public:
  constexpr Schema(std::initializer_list<FieldSpec> fields) : size_(fields.size()) {
    std::copy(fields.begin(), fields.end(), fields_.begin());
  }

  const FieldSpec* begin() const { return fields_.data(); }
  const FieldSpec* end() const { return fields_.data() + size_; }

 private:
  std::array<FieldSpec, 16> fields_{};
  std::size_t size_;
};

}  // namespace stipple
