#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/io/read/source.h"

namespace stipple {

/// A column of names, such as types or plots.
struct Categories {
  static constexpr std::uint32_t kBlank = UINT32_MAX;

  std::vector<std::string> names;    ///< They are sorted, numbers first and by their value.
  std::vector<std::uint32_t> codes;  ///< Each record has an index of the names, or kBlank.

  bool empty() const { return codes.empty(); }
  bool is_blank(std::size_t row) const { return !empty() && codes[row] == kBlank; }
};

/// Says whether one name comes before another in that order.
bool comes_before(const std::string& a, const std::string& b);

/// Warns of names that differ only in their case or their spaces. Messages call their field `label`.
void warn_of_spellings(const std::vector<std::string>& names, const std::string& label, Monitor& monitor);

/// Gathers such a column during a scan. Spaces around a name do not count. Names that differ only in their case or
/// their inner spaces stay apart, since the genotypes Aa and AA are two, but get a warning.
class CategoryReader {
 public:
  explicit CategoryReader(std::size_t field) : field_(field) {}

  std::size_t field() const { return field_; }
  void add(const Row& row);
  /// Messages call the field `label`.
  Categories finish(const std::string& label, Monitor& monitor) &&;

 private:
  std::size_t field_;
  std::unordered_map<std::string, std::uint32_t> spellings_;
  std::vector<std::uint32_t> codes_;
};

}  // namespace stipple
