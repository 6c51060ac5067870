#include "osp/model/measure.hpp"

#include <fmt/core.h>

namespace eblow::osp {

std::string to_string(Length length) {
  const std::int64_t ticks = abs(length).count();
  std::string text = fmt::format("{}{}.{:06}", length < Length{} ? "-" : "", ticks / kTicksPerUnit,
                                 ticks % kTicksPerUnit);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

std::string to_string(Unit unit) {
  if (unit == Unit::nm) return "nm";
  return unit == Unit::mm ? "mm" : "um";
}

}  // namespace eblow::osp
