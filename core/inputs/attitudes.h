#pragma once

#include "core/inputs/input_options.h"
#include "geometry/line/attitude.h"

namespace stipple {

/// The fields that say how each event's plane lies.
struct AttitudeSettings {
  NamedValue dip{};
  NamedValue azimuth{};
  NamedValue strike{};

  /// Throws UsageError unless there is a dip with one of the other two, or none at all.
  static AttitudeSettings from(const Arguments& args);
  explicit operator bool() const { return static_cast<bool>(dip); }
};

/// Reads an azimuth in degrees or in quadrant notation, or null for a blank. Throws DataError for anything else.
double read_azimuth(const Row& row, std::size_t field);

/// Gathers the poles of planes during a scan.
class AttitudeReader {
 public:
  AttitudeReader(const Source& source, const AttitudeSettings& settings);

  std::vector<std::size_t> needed() const { return {dip_, direction_}; }
  /// Throws DataError for an angle that cannot be one, and for a strike that leaves open which way its plane dips.
  void add(const Row& row);
  /// Returns a pole for each row, which is null where an angle is blank. It says what it assumed.
  std::vector<Vec3> finish(Monitor& monitor) &&;

 private:
  std::string source_;
  std::size_t dip_;
  std::size_t direction_;
  bool is_strike_;
  std::vector<Vec3> poles_;
  std::size_t quadrants_ = 0;
  std::size_t sided_ = 0;
  std::size_t by_rule_ = 0;  ///< So many strikes were read by the right-hand rule, and these two give their range.
  Interval strikes_{kInfinity, -kInfinity};
  double steepest_ = 0;
  double widest_ = 0;
};

}  // namespace stipple
