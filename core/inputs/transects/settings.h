#pragma once

#include "core/inputs/reading.h"

namespace stipple {

/// Which lines were surveyed, and which parts of them.
struct SurveySettings {
  Reading reading;
  SourceChoice transects;
  SourceChoice window;
  SourceChoice exclude;
  Setting id_field;
  Setting length_field;
  Setting exposure_field;
  Setting length;
  Setting start;
  Setting exclude_range;

  /// The options that from() looks at.
  static Options options();
  /// Throws UsageError.
  static SurveySettings from(const Arguments& args);
};

/// A survey, and the events on it.
struct EventSettings {
  SurveySettings survey;
  SourceChoice events;
  Setting distance_field;
  Setting weight_field;
  Setting snap;
  Setting terzaghi;

  static Options options();
  static EventSettings from(const Arguments& args);
};

}  // namespace stipple
