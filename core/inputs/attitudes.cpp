#include "core/inputs/attitudes.h"

#include "core/io/text/bearings.h"

namespace stipple {
namespace {

SidedAngle angle_in(const Row& row, std::size_t field) {
  if (const auto number = row.try_number(field)) return {*number};
  if (const auto angle = read_sided_angle(row.text(field))) return *angle;
  throw DataError("{} is not an angle; write it in degrees, or leave it blank to skip the row", row.label_of(field));
}

}  // namespace

AttitudeSettings AttitudeSettings::from(const Arguments& args) {
  using namespace option;
  args.forbid(kStrikeField, kAzimuthField);
  for (const Option* other : {&kAzimuthField, &kStrikeField, &kHeading}) args.need(*other, kDipField);
  if (args.given(kDipField) && !args.given(kAzimuthField) && !args.given(kStrikeField))
    throw UsageError("{} needs the direction of the dip as {}, or the strike as {}", kDipField, kAzimuthField,
                     kStrikeField);
  return {args.named(kDipField), args.named(kAzimuthField), args.named(kStrikeField)};
}

double read_azimuth(const Row& row, std::size_t field) {
  if (const auto quadrant = read_quadrant(row.text(field))) return *quadrant;
  const SidedAngle angle = angle_in(row, field);
  if (angle.side || angle.degrees < 0 || angle.degrees > 360)
    throw DataError("{} cannot be an azimuth; give 0 to 360 degrees from north, or a bearing such as N30E",
                    row.label_of(field));
  return angle.degrees;
}

AttitudeReader::AttitudeReader(const Source& source, const AttitudeSettings& settings)
    : source_(source.name),
      dip_(source.field_for(settings.dip).value()),
      direction_(source.field_for(settings.strike ? settings.strike : settings.azimuth).value()),
      is_strike_(settings.strike) {}

void AttitudeReader::add(const Row& row) {
  const auto [dip, side] = angle_in(row, dip_);
  if (dip < 0 || dip > 90) {
    throw DataError("{} cannot be a dip, which is 0 to 90 degrees; {}", row.label_of(dip_),
                    dip > 90 && dip <= 360
                        ? "check that the two columns of angles are not swapped, or write an overturned "
                          "plane as 180 less its dip, towards the opposite side"
                        : "correct it, or leave it blank to skip the row");
  }
  double azimuth = read_azimuth(row, direction_);
  const bool is_quadrant = read_quadrant(row.text(direction_)).has_value();
  quadrants_ += is_quadrant ? 1 : 0;
  steepest_ = std::fmax(steepest_, dip);
  widest_ = std::fmax(widest_, azimuth);

  // A level or an upright plane is the same whichever side it dips to.
  if (is_strike_ && !side && dip > 0 && dip < 90 && !std::isnan(azimuth)) {
    if (is_quadrant) {
      throw DataError(
          "{} is a strike that does not say which way its plane dips; add the side to the dip, as in 45SE, or "
          "give strikes from 0 to 360 by the right-hand rule",
          row.label_of(direction_));
    }
    ++by_rule_;
    strikes_ = {std::min(strikes_.from, azimuth), std::max(strikes_.to, azimuth)};
  }
  azimuth += is_strike_ ? 90 : 0;
  if (side && dip > 0 && dip < 90) {
    const double agreement = std::cos((azimuth - *side) * kDegree);
    if ((is_strike_ ? std::abs(agreement) : agreement) < 0.01)
      throw DataError("{} names a side that does not go with {}; correct one", row.label_of(dip_),
                      row.text(direction_));
    azimuth += agreement < 0 ? 180 : 0;
    ++sided_;
  }
  poles_.push_back(Attitude{dip, dip == 0 ? 0 : azimuth}.pole());
}

std::vector<Vec3> AttitudeReader::finish(Monitor& monitor) && {
  constexpr std::size_t kTelling = 20;
  if (quadrants_ > 0)
    monitor.notice("{}: read {} in quadrant notation, in which N30W is 330", source_, counted(quadrants_, "bearing"));
  if (is_strike_ && sided_ > 0)
    monitor.notice("{}: the letters after {} say which way the plane falls", source_, counted(sided_, "dip"));
  if (by_rule_ > 0) {
    const bool is_half = by_rule_ >= kTelling && strikes_.to <= 180;
    monitor.say(
        is_half ? Tone::Warning : Tone::Notice,
        fmt::format("{}: read {} by the right-hand rule, so that a strike of 0 dips east{}", source_,
                    counted(by_rule_, "strike"),
                    is_half
                        ? "; none is over 180, so if they do not follow that rule, add the side to each dip, as in 45SE"
                        : ""));
  }
  if (poles_.size() >= kTelling && steepest_ <= kPi / 2 && widest_ > 0 && widest_ <= 2 * kPi)
    monitor.warning("{}: no dip is over 1.6 degrees; if the angles are in radians, convert them to degrees", source_);
  return std::move(poles_);
}

}  // namespace stipple
