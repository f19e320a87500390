// Any text is refused, or gives finite numbers within the option's range.

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "core/inputs/input_options.h"
#include "core/inputs/lengths.h"
#include "core/io/text/number_text.h"
#include "core/options/arguments.h"
#include "geometry/base/error.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stipple;
  const std::string text(data, data + size);
  const NumberReading reading = read_number(text);
  if (!std::isfinite(reading.point.value_or(0)) || !std::isfinite(reading.comma.value_or(0))) std::abort();
  for (const Option* option : {&option::kLength, &option::kExcludeRange}) {
    try {
      const NamedValue setting = Arguments({option}, {{std::string(option->name), text}}).named(*option);
      const Unit metres{"m", 1};
      for (const double length : option == &option::kLength ? std::vector{length_in(setting, metres).value_or(0)}
                                                            : lengths_in(setting, metres)) {
        if (!std::isfinite(length) || (option == &option::kLength && length <= 0)) std::abort();
      }
    } catch (const UsageError&) {
      continue;
    } catch (const DataError&) {
      continue;
    }
  }
  return 0;
}
