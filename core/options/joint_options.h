#pragma once

#include <deque>

#include "core/options/option.h"

namespace stipple {

/// The options of several variants of an analysis, as one list for the doors. An option that several have takes
/// whatever any of them takes. It keeps the label and the default of the first, and its help is followed by a note if
/// theirs differ. A field of different datasets is left with no parent.
class JointOptions {
 public:
  JointOptions(const Options& first, std::string_view note);

  /// An option that is new is never required, and is advanced unless it is `prominent`.
  void add(const Options& more, const Option* prominent);
  /// The list holds as long as this does.
  Options all() const;

 private:
  /// The option's texts are views of these strings.
  struct Entry {
    Option option;
    std::string help{option.help};
    std::string words{option.words};
    std::string holds{option.holds};
  };

  std::string note_;
  std::deque<Entry> entries_;
};

}  // namespace stipple
