#include "osp/report/stencil_rules.hpp"

#include <fmt/format.h>

#include "osp/io/writer_keys.hpp"

namespace eblow::osp::report {

std::vector<Reached> reached_by(const StencilFigures& stencil) {
  const auto text = [](const std::optional<Length>& length) {
    return length ? std::optional(to_string(*length)) : std::nullopt;
  };
  const std::optional<double>& area = stencil.largest_open_area;
  return {{"clearance", "least_clearance", "least", text(stencil.least_clearance)},
          {"min-opening", "least_opening", "least", text(stencil.least_opening)},
          {"min-bridge", "least_bridge", "least", text(stencil.least_bridge)},
          {"max-overhang", "largest_overhang", "largest", text(stencil.largest_overhang)},
          {"max-open-area", "largest_open_area", "largest",
           area ? std::optional(fmt::format("{:.9g}", *area)) : std::nullopt, "um2"}};
}

std::string rule_value(const WriterSettings& rules, std::string_view key) {
  return fmt::format("{}", fmt::join(find_writer_key(key)->access.values(rules), ", "));
}

}  // namespace eblow::osp::report
