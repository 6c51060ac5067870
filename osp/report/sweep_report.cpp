#include "osp/report/sweep_report.hpp"

#include "osp/io/json.hpp"
#include "osp/report/page.hpp"

namespace eblow::osp::report {

std::string to_html(const SweepReport& sweep) {
  const auto point_json = [](const SweepPoint& point) {
    return json_object({{"width", to_string(point.stencil.width)},
                        {"height", to_string(point.stencil.height)},
                        {"shots", std::to_string(point.shots.count())},
                        {"bound", std::to_string(point.lower_bound.count())},
                        {"placed", std::to_string(point.placed)}});
  };
  const std::string json =
      json_object({{"unit", json_string(to_string(sweep.unit))},
                   {"vsbOnlyShots", std::to_string(sweep.vsb_only_shots.count())},
                   {"isDesigned", sweep.is_designed ? "true" : "false"},
                   {"shotTimeNs", json_number(sweep.shot_time_ns)},
                   {"points", json_array(sweep.points, point_json)}});
  return make_page(sweep.title, json,
                   {"designed_table.html", "sweep_report.html", "chart.js", "sweep_report.js"});
}

}  // namespace eblow::osp::report
