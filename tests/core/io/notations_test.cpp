#include "core/io/text/notations.h"

#include "core/io/text/column_names.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

TEST_CASE("Angles are read in each notation, and nothing else is one") {
  for (const char* cell : {"40°12'36\"", "40° 12′ 36″", "40d12m36s", "40:12:36", "40 12 36", "40°12,6'", "40.21°"}) {
    INFO(cell);
    const Angle angle = read_angle(cell).value_or(Angle{});
    CHECK(std::abs(angle.degrees - 40.21) < 1e-13);
    CHECK(angle.hemisphere == 0);
    for (const std::string& marked : {std::string(cell) + "S", std::string(cell) + " south", "S " + std::string(cell)})
      CHECK(read_angle(marked).value_or(Angle{}).hemisphere == 'S');
  }
  CHECK(read_angle("-0°30'").value_or(Angle{}).degrees == -0.5);
  for (const char* cell : {"40", "", "N", "40°61'", "40.5°10'", "40'12°", "N40W", "1 2 3 4", "12.5m", "500 012 E"}) {
    INFO(cell);
    CHECK_FALSE(read_angle(cell));
  }
}

TEST_CASE("Chainages count stations of 1000 or of 100") {
  CHECK(read_chainage("PK 12 + 345,5").value_or(Chainage{}).value == 12345.5);
  CHECK(read_chainage("12+34").value_or(Chainage{}).value == 1234);
  CHECK(read_chainage("-0+050").value_or(Chainage{}).value == -50);
  for (const char* cell : {"12+3", "12+3456", "1.5+200", "+200", "1e+10", "12+345+6"}) CHECK_FALSE(read_chainage(cell));
}

TEST_CASE("Moments are seconds since 1970") {
  for (const char* cell :
       {"2000-02-29T23:30:00Z", "2000/03/01 01:30+02", "29.2.2000 11:30 p.m.", "Feb 29, 2000 18:00 -0530"}) {
    INFO(cell);
    CHECK(read_moment(cell).value_or(Moment{}).seconds() == 951867000);
  }
  CHECK(read_moment("12:15 am").value_or(Moment{}).seconds() == 900);
  CHECK(read_moment("1/2/2020").value_or(Moment{}).ambiguous());
  CHECK_FALSE(read_moment("2/2/2020").value_or(Moment{1, 2}).ambiguous());
  for (const char* cell :
       {"1900-02-29", "2020-13-01", "1/2/20", "2020", "25:00", "12:60", "13:00 pm", "1.100.200", "Jan Feb 2020"}) {
    INFO(cell);
    CHECK_FALSE(read_moment(cell));
  }
}

TEST_CASE("A name gives a unit only where it can mean nothing else") {
  const auto unit = [](const char* name) { return unit_in_name(name).value_or(Unit{""}).name; };
  for (const char* name : {"KM", "km_post", "distKm", "Kilometrage", "PK"}) CHECK(unit(name) == "km");
  for (const char* name : {"miles", "Mile Marker", "MILEPOST", "MP"}) CHECK(unit(name) == "mi");
  for (const char* name : {"m", "depth_in", "MI_station", "family", "foot_dist", "dist_m_from_km_post", "distance"})
    CHECK(unit(name).empty());
}

}  // namespace
}  // namespace stipple::test
