#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace stipple {

using KeyValues = std::vector<std::pair<std::string, std::string>>;

/// Without white space at either end, no-break spaces and byte-order marks included.
std::string_view trim(std::string_view text);
/// ASCII letters in lower case, or in upper.
std::string lower(std::string_view text);
std::string upper(std::string_view text);

/// The trimmed parts between any of the separators, without empty ones.
std::vector<std::string> split(std::string_view text, std::string_view separators);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// As a string in SQL, or as the name of a table or a column.
std::string sql_text(const std::string& text);
std::string sql_name(const std::string& name);

/// For a message: in quotes, shortened, and without control characters or passwords.
std::string in_quotes(std::string_view text);
/// With the value of any password=… or user:password@ starred out.
std::string without_password(std::string_view text);

/// For a message: the first names, and how many more there are.
std::string listed(const std::vector<std::string>& names);
/// The name that takes the fewest edits to reach.
std::string nearest_name(std::string_view wanted, const std::vector<std::string>& names);

/// The whole text as a finite number with a decimal point, whatever the locale.
std::optional<double> plain_number(std::string_view text);

}  // namespace stipple
