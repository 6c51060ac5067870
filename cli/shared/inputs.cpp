#include "cli/shared/inputs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/shared/summary.hpp"
#include "cli/system/console.hpp"
#include "cli/system/signals.hpp"
#include "osp/io/number.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/model/matching.hpp"

namespace eblow::cli {

void describe_table(Syntax& syntax, std::string& path) {
  syntax.input("", "TABLE.csv", path, "The character table: one line for each candidate");
}

Argument& describe_stencil(Syntax& syntax, std::optional<osp::Size>& stencil, std::string help) {
  const auto store = [&stencil](const std::string& value, const Location& where) {
    stencil = osp::parse_size(value, where);
  };
  return syntax.option("--stencil", "WxH", store, std::move(help));
}

void describe_shot_time(Syntax& syntax, std::optional<double>& nanoseconds) {
  syntax.number("--shot-time", "NS", nanoseconds, kAboveZero,
                "Nanoseconds for one shot, to give writing times in seconds too");
}

void stop_at_once_until_progress(osp::Options& options) {
  stop_without_result();
  options.on_progress = [show = std::move(options.on_progress)](const osp::Progress& now) {
    stop_gracefully();
    if (show) show(now);
  };
}

osp::Table load_table(const std::string& path, const std::atomic<bool>* interrupt) {
  return osp::read_table(path, {.on_warning = warn, .interrupt = interrupt});
}

osp::Plan load_plan(const std::string& path, const osp::Table& table,
                    const std::atomic<bool>* interrupt) {
  const osp::Plan defaults{.unit = table.unit,
                           .vsb_only_shots = std::ranges::max(vsb_region_shots(table))};
  osp::Plan plan = osp::in_unit(
      osp::read_plan(path, {.on_warning = warn, .interrupt = interrupt}, defaults), table.unit);
  if (plan.stencil == osp::Size{}) plan.stencil = table.stencil.value_or(osp::Size{});
  return plan;
}

osp::Plan load_finished_plan(const std::string& path, const osp::Table& table) {
  osp::Plan plan = load_plan(path, table);
  if (plan.stencil == osp::Size{}) {
    throw InputError({path}, "neither the plan nor the table gives the stencil's size",
                     "add a line such as '# stencil: 1000 x 1000' above the table's header");
  }
  if (table.stencil && table.stencil != plan.stencil) {
    warn(fmt::format("using the plan's stencil of {}, though the table names one of {}",
                     describe(plan.stencil, table.unit), describe(*table.stencil, table.unit)));
  }
  return plan;
}

osp::Size choose_stencil(const std::optional<osp::Size>& option, const osp::Table& table,
                         const std::string& table_path) {
  if (option) return *option;
  if (table.stencil) return *table.stencil;
  throw InputError({table_path, 1}, "the table gives no stencil size",
                   "add a line such as '# stencil: 1000 x 1000' above the header, or give "
                   "--stencil 1000x1000");
}

}  // namespace eblow::cli
