#include "core/io/read/sources/quoted_names.h"

#include "core/io/read/sources/row_filter.h"
#include "core/io/text/notations.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// Returns the end of the word, quoted text or sign that starts at `at`.
std::size_t token_end(const std::string& sql, std::size_t at) {
  const auto in_word = [](char c) { return static_cast<unsigned char>(c) > 0x7f || std::isalnum(c) != 0 || c == '_'; };
  const char first = sql[at];
  std::size_t end = at + 1;
  if (first == '\'' || first == '"') {
    while (end < sql.size() && (sql[end] != first || (end + 1 < sql.size() && sql[end + 1] == first)))
      end += sql[end] == first ? 2 : 1;
    return std::min(end + 1, sql.size());
  }
  while (in_word(first) && end < sql.size() && in_word(sql[end])) ++end;
  return end;
}

}  // namespace

std::string with_quoted_names(const Source& source, const std::string& sql) {
  std::string quoted;
  for (std::size_t at = 0, end = 0; at < sql.size(); at = end) {
    end = token_end(sql, at);
    const std::string word = sql.substr(at, end - at);
    const auto is_it = [&](const std::string& name) { return lower(name) == lower(word) && !plain_number(word); };
    quoted += std::any_of(source.fields.begin(), source.fields.end(), is_it) ? sql_name(word) : word;
  }
  return quoted;
}

void check_quoted_names(Source& source, const NamedValue& condition,
                        const std::function<bool(const std::string&)>& compiles) {
  const std::string& sql = condition.value;
  bool after_text_field = false;
  bool in_between = false;
  for (std::size_t at = 0, end = 0; at < sql.size(); at = end) {
    end = token_end(sql, at);
    const bool quoted = sql[at] == '"' && end - at > 1;
    const std::string word =
        quoted ? replaced(sql.substr(at + 1, end - at - 2), "\"\"", "\"") : sql.substr(at, end - at);
    const std::string key = lower(word);
    const auto field = std::find_if(source.fields.begin(), source.fields.end(),
                                    [&](const std::string& name) { return lower(name) == key; });

    if (field != source.fields.end()) {
      after_text_field = source.field_type(static_cast<std::size_t>(field - source.fields.begin())) == FieldType::Text;
    } else if (!quoted) {
      if (key == "or" || (key == "and" && !std::exchange(in_between, false))) after_text_field = false;
      in_between = in_between || key == "between";
    } else if (!compiles(sql.substr(0, at) + "`" + replaced(word, "`", "``") + "`" + sql.substr(end))) {
      // In backticks, a name can only be a name.
      if (!after_text_field && !is_value(word))
        throw unusable_filter(source, condition, "no field is " + in_quotes(word));
      source.doubts.push_back(fmt::format("\"{}\" in {} is no field of {}, so it is taken as text; write that as {}",
                                          word, condition, source.name, in_quotes(word)));
    }
  }
}

}  // namespace stipple
