#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "osp/model/job_summary.hpp"

// The stencil's rules as the summaries and the report list them.
namespace eblow::osp::report {

// How near the stencil comes to one rule.
struct Reached {
  std::string_view rule;
  std::string_view key;   // in JSON
  std::string_view word;  // "least" or "largest"
  std::optional<std::string> value;
  std::string_view unit = "um";
};

std::vector<Reached> reached_by(const StencilFigures& stencil);

// Empty if the rules lack it.
std::string rule_value(const WriterSettings& rules, std::string_view key);

}  // namespace eblow::osp::report
