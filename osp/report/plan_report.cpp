#include "osp/report/plan_report.hpp"

#include <fmt/core.h>

#include "osp/io/json.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/model/matching.hpp"
#include "osp/report/colouring.hpp"
#include "osp/report/designed_table.hpp"
#include "osp/report/page.hpp"
#include "osp/report/stencil_json.hpp"

namespace eblow::osp::report {
namespace {

std::string json_shots(Shots shots) { return std::to_string(shots.count()); }

std::string progress_json(const Progress& progress) {
  return json_object({{"seconds", fmt::format("{:.3f}", progress.seconds)},
                      {"phase", json_string(progress.phase)},
                      {"shots", json_shots(progress.shots)},
                      {"bound", json_shots(progress.lower_bound)}});
}

}  // namespace

std::string to_html(const layout::Artwork& artwork, const ReportNotes& notes) {
  const Table& table = artwork.table;
  const Plan& plan = artwork.plan;
  const auto is_placed = placed_characters(table, match_placements(table, plan));
  const std::string json = json_object({
      {"unit", json_string(to_string(table.unit))},
      {"method", json_string(plan.method)},
      {"status", json_string(to_string(plan.status))},
      {"bound", json_shots(plan.lower_bound)},
      {"isDesigned", is_designed(table) ? "true" : "false"},
      {"shotTimeNs", json_number(notes.shot_time_ns)},
      {"regions", json_array(table.regions, json_string)},
      {"before", json_array(vsb_region_shots(table))},
      {"after", json_array(region_shots(table, is_placed))},
      {"history", json_array(notes.history, progress_json)},
      {"membraneColour", json_string(kMembraneColour)},
      {"stencil", stencil_json(artwork)},
  });
  return make_page(
      notes.title, json,
      {"designed_table.html", "workbench.html", "plan_report.html", "chart.js", "key_pointer.js",
       "viewport.js", "stencil_view.js", "workbench.js", "plan_report.js"});
}

}  // namespace eblow::osp::report
