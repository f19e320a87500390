#include <stipple/stipple.h>

#include <iostream>

int main(int /*argc*/, char** argv) {
  GDALAllRegister();
  const auto result = stipple::run("pcf", {{"input", argv[1]}, {"window", argv[2]}, {"max_distance", "800"}});
  for (const auto& row : result->GetLayerByName("pcf")) {
    std::cout << row->GetFieldAsDouble("r") << ',' << row->GetFieldAsDouble("g") << '\n';
  }
}
