#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

namespace stipple {

/// This is thrown when the data cannot be analysed as it is. The message names the value and the remedy.
class DataError : public std::runtime_error {
 public:
  template <class... Args>
  explicit DataError(fmt::format_string<Args...> text, Args&&... args)
      : std::runtime_error(fmt::format(text, std::forward<Args>(args)...)) {}
};

/// This is thrown when the options are wrong whatever the data.
class UsageError : public std::invalid_argument {
 public:
  template <class... Args>
  explicit UsageError(fmt::format_string<Args...> text, Args&&... args)
      : std::invalid_argument(fmt::format(text, std::forward<Args>(args)...)) {}
};

/// This is thrown when the user has asked to stop.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("interrupted") {}
};

}  // namespace stipple
