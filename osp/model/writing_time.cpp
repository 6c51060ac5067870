#include "osp/model/writing_time.hpp"

#include <algorithm>

#include "lp/support/input_error.hpp"

namespace eblow::osp {

bool tells_time(const WriterSettings& writer) {
  if (writer.dose && !writer.current_density) {
    throw InputError({"--dose"}, "a dose without a current density gives no time",
                     "give --current-density too, in A/cm2");
  }
  if (writer.current_density && !writer.dose) {
    throw InputError({"--current-density"}, "a current density without a dose gives no time",
                     "give --dose too, in uC/cm2");
  }
  return writer.dose || writer.settling.value_or(0) > 0 || writer.field_time.value_or(0) > 0;
}

WritingTime writing_time(const WriterSettings& writer, double dose_sum, std::int64_t shots,
                         std::int64_t fields) {
  // uC/cm^2 over A/cm^2 is microseconds.
  const double flash_us =
      writer.dose && writer.current_density ? *writer.dose / *writer.current_density : 0;
  return {.exposure = dose_sum * flash_us / 1e6,
          .settling = static_cast<double>(shots) * writer.settling.value_or(0) / 1e9,
          .field_moves = static_cast<double>(fields) * writer.field_time.value_or(0) / 1e9};
}

FieldBands::FieldBands(std::int64_t low, std::int64_t high, int regions, int region,
                       std::int64_t side)
    : origin_(low + (high - low) / regions * region + (high - low) % regions * region / regions),
      side_(side) {}

std::int64_t field_side(Length field, Length unit) {
  return std::max<std::int64_t>(field / unit, 1);
}

}  // namespace eblow::osp
