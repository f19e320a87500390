#include "core/io/text/connection.h"

#include "core/io/text/text.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

constexpr std::string_view kSpace = " \t\r\n";

void skip_space(std::string_view& text) { text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size())); }

std::string take_until(std::string_view& text, std::string_view stops) {
  std::string word(text.substr(0, text.find_first_of(stops)));
  text.remove_prefix(word.size());
  return word;
}

std::string take_quoted(std::string_view& text, const std::string& key) {
  std::string value;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == '\'') {
      text.remove_prefix(i + 1);
      if (text.empty() || kSpace.find(text[0]) != std::string_view::npos) return value;
      throw UsageError("the value of {} goes on after its closing quote; write \\' for a quote inside it",
                       in_quotes(key));
    }
    if (text[i] == '\\' && i + 1 < text.size() && (text[i + 1] == '\'' || text[i + 1] == '\\')) ++i;
    value += text[i];
  }
  throw UsageError("the value of {} has no closing quote", in_quotes(key));
}

}  // namespace

Connection Connection::parse(std::string_view text) {
  if (!matches(text)) throw UsageError("{} does not start with {}", in_quotes(text), kPrefix);
  text.remove_prefix(kPrefix.size());
  skip_space(text);

  Connection connection{take_until(text, kSpace), {}};
  for (skip_space(text); !text.empty(); skip_space(text)) {
    std::string key = take_until(text, "= \t\r\n");
    skip_space(text);
    if (key.empty() || !text.starts_with('=')) {
      throw UsageError("expected key=value at {}; put single quotes around a value that has spaces",
                       in_quotes(key.empty() ? text : key));
    }
    text.remove_prefix(1);
    skip_space(text);
    std::string value = text.starts_with('\'') ? take_quoted(text, key) : take_until(text, kSpace);
    connection.options.emplace_back(std::move(key), std::move(value));
  }
  return connection;
}

std::string Connection::text() const {
  std::string out = std::string(kPrefix) + analysis;
  for (const auto& [key, value] : options) {
    const bool plain = !value.empty() && value.find_first_of(" \t\r\n'\\") == std::string::npos;
    out.append(" ").append(key).append("=");
    out += plain ? value : "'" + replaced(replaced(value, "\\", "\\\\"), "'", "\\'") + "'";
  }
  return out;
}

}  // namespace stipple
