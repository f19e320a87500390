#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace stipple {

using KeyValues = std::vector<std::pair<std::string, std::string>>;

/// Returns the text without white space at either end. No-break spaces and byte-order marks count as white space.
std::string_view trim(std::string_view text);

/// These change the case of ASCII letters only, whatever the locale.
std::string lower(std::string_view text);
std::string upper(std::string_view text);

/// Cuts the text at each character that is among the separators, and returns the trimmed parts that are not empty.
std::vector<std::string> split(std::string_view text, std::string_view separators);
/// Says whether a word is one of a list that is separated by spaces.
bool is_listed(std::string_view word, std::string_view list);

std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// Replaces every occurrence of `from`, which must not be empty. What is put in is not searched again.
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// These quote text for SQL: the first as a string, and the second as the name of a table or a column.
std::string sql_text(const std::string& text);
std::string sql_name(const std::string& name);

/// Returns the text as a message shows it: in single quotes, cut short after 200 bytes, and without control characters
/// or passwords.
std::string in_quotes(std::string_view text);

/// Stars out the value of any password=… or pwd=…, and the password in a URL of the form scheme://user:password@.
std::string without_password(std::string_view text);

/// Returns the first 20 names in quotes, and how many more there are, for a message. An empty list gives "none".
std::string listed(const std::vector<std::string>& names);

/// Returns the name that takes the fewest edits of one letter to reach, whatever its case. The result is empty if there
/// are no names.
std::string nearest_name(std::string_view wanted, const std::vector<std::string>& names);

/// Reads the whole text as a finite number with a decimal point, whatever the locale. Returns nothing if it is not one.
std::optional<double> plain_number(std::string_view text);

}  // namespace stipple
