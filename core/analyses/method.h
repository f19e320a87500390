#pragma once

#include <string>
#include <vector>

namespace stipple {

struct Analysis;
struct Result;

/// What a paper would say of how a result was made.
struct Method {
  std::string text{};  ///< It is one or more whole sentences.
  std::vector<std::string> references{};
  std::string reading{};  ///< This says how to read the figure, where that needs saying.

  /// `place` did the work for the analysis of this name. The result must have its metadata and its unit.
  static Method of(std::string_view name, const Analysis& place, const Result& result);
};

}  // namespace stipple
