#include "core/inputs/categories.h"

#include <map>

#include "core/io/text/text.h"

namespace stipple {
namespace {

/// These are what programs write for no value. Words such as "none" and "-" are results or treatments.
bool is_no_name(std::string_view name) {
  static constexpr std::array<std::string_view, 9> kWords{"", "NA", "N/A", "#N/A", "<NA>", "NULL", "NaN", "nan", "\\N"};
  return std::find(kWords.begin(), kWords.end(), name) != kWords.end();
}

}  // namespace

void warn_of_spellings(const std::vector<std::string>& names, const std::string& label, Monitor& monitor) {
  std::map<std::string, const std::string*> seen;
  std::vector<std::string> twins;
  for (const std::string& name : names) {
    const auto [earlier, is_new] = seen.emplace(replaced(lower(name), " ", ""), &name);
    if (!is_new) twins.push_back(in_quotes(*earlier->second) + " and " + in_quotes(name));
  }
  if (twins.empty()) return;
  monitor.warning(
      "{} has {} that another matches but for case or spaces, as with {}; they count as different, so spell them alike "
      "if they are not",
      label, counted(twins.size(), "value"), twins[0]);
}

bool comes_before(const std::string& a, const std::string& b) {
  const double x = plain_number(a).value_or(kInfinity);
  const double y = plain_number(b).value_or(kInfinity);
  return std::tie(x, a) < std::tie(y, b);
}

void CategoryReader::add(const Row& row) {
  codes_.push_back(spellings_.try_emplace(row.text(field_), spellings_.size()).first->second);
}

Categories CategoryReader::finish(const std::string& label, Monitor& monitor) && {
  Categories out{{}, std::move(codes_)};
  std::vector<std::string>& names = out.names;
  for (const auto& [spelling, code] : spellings_) {
    if (!is_no_name(trim(spelling))) names.emplace_back(trim(spelling));
  }
  std::sort(names.begin(), names.end(), comes_before);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  warn_of_spellings(names, label, monitor);

  std::vector<std::uint32_t> sorted(spellings_.size(), Categories::kBlank);
  for (const auto& [spelling, code] : spellings_) {
    const std::string name(trim(spelling));
    if (!is_no_name(name))
      sorted[code] =
          static_cast<std::uint32_t>(std::lower_bound(names.begin(), names.end(), name, comes_before) - names.begin());
  }
  for (std::uint32_t& code : out.codes) code = sorted[code];
  return out;
}

}  // namespace stipple
