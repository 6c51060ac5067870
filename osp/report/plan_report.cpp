#include "osp/report/plan_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "osp/io/json.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/model/matching.hpp"
#include "osp/report/colouring.hpp"
#include "osp/report/markup.hpp"
#include "osp/report/page.hpp"

namespace eblow::osp::report {
namespace {

// Of the characters left off, the page holds the most valuable only, so that it stays small.
constexpr std::size_t kMostLeftOff = 50'000;

std::string json_shots(Shots shots) { return std::to_string(shots.count()); }

std::string colouring_json(const Colouring& colouring) {
  const auto group_json = [](const Colouring::Group& group) {
    return json_object(
        {{"label", json_string(group.label)}, {"colour", json_string(group.colour)}});
  };
  return json_object({{"title", json_string(colouring.title)},
                      {"groups", json_array(colouring.groups, group_json)},
                      {"groupOf", json_array(colouring.group_of_figure, [](std::size_t group) {
                         return std::to_string(group);
                       })}});
}

std::string progress_json(const Progress& progress) {
  return json_object({{"seconds", fmt::format("{:.3f}", progress.seconds)},
                      {"phase", json_string(progress.phase)},
                      {"shots", json_shots(progress.shots)},
                      {"bound", json_shots(progress.lower_bound)}});
}

class PlanJson {
 public:
  explicit PlanJson(const layout::Artwork& artwork)
      : artwork_(artwork),
        table_(artwork.table),
        is_placed_(placed_characters(table_, match_placements(table_, artwork.plan))),
        before_(vsb_region_shots(table_)),
        after_(region_shots(table_, is_placed_)),
        slowest_(std::max_element(after_.begin(), after_.end()) - after_.begin()) {}

  std::string format(const ReportNotes& notes) const {
    const Plan& plan = artwork_.plan;
    return json_object({
        {"unit", json_string(to_string(table_.unit))},
        {"width", to_string(plan.stencil.width)},
        {"height", to_string(plan.stencil.height)},
        {"method", json_string(plan.method)},
        {"status", json_string(to_string(plan.status))},
        {"bound", json_shots(plan.lower_bound)},
        {"shotTimeNs", json_number(notes.shot_time_ns)},
        {"candidates", std::to_string(table_.characters.size())},
        {"regions", json_array(table_.regions, json_string)},
        {"before", json_array(before_)},
        {"after", json_array(after_)},
        {"history", json_array(notes.history, progress_json)},
        {"membraneColour", json_string(kMembraneColour)},
        {"boxColour", json_string(kBoxColour)},
        {"boxOpacity", json_number(kBoxOpacity)},
        {"colourings", json_array(colourings(artwork_), colouring_json)},
        {"placed", json_array(artwork_.figures, [&](const auto& one) { return placed_row(one); })},
        {"leftOff", json_array(left_off(), [&](CharId id) { return '[' + fields(id) + ']'; })},
    });
  }

 private:
  // Characters are rows and not objects, which halves the page. plan_report.js names the fields.
  std::string fields(CharId id) const {
    const Character& character = table_.characters[id];
    return fmt::format("{},{},{},{},\"{}\"", json_string(character.name),
                       character.vsb_shots.count(), character.total_saving().count(),
                       character.saving(slowest_).count(), remark(id));
  }

  std::string placed_row(const layout::Figure& figure) const {
    const Box& box = table_.characters[figure.id].box;
    std::string row = '[' + fields(figure.id);
    for (const Length length : {Length(figure.origin.x), Length(figure.origin.y), box.width,
                                box.height, box.left, box.right, box.bottom, box.top}) {
      row += ',' + to_string(length);
    }
    if (figure.layer) row += ',' + json_string(path_data(figure.openings));
    return row + "]\n";
  }

  std::string_view remark(CharId id) const {
    const Character& character = table_.characters[id];
    if (is_placed_[id]) return character.use == Use::always ? "required" : "";
    if (character.use == Use::never) return "marked never";
    if (!character.box.fits(artwork_.plan.stencil)) return "too large";
    return character.total_saving() > Shots{} ? "not chosen" : "saves nothing";
  }

  // Ranked as `score` ranks them: by what they save in the slowest region, then in all.
  std::vector<CharId> left_off() const {
    IndexedVector<CharId, std::pair<Shots, Shots>> savings;
    for (const Character& character : table_.characters) {
      savings.push_back({character.saving(slowest_), character.total_saving()});
    }
    std::vector<CharId> ids = table_.characters.ids().to_vector();
    std::erase_if(ids, [&](CharId id) { return is_placed_[id]; });
    std::stable_sort(ids.begin(), ids.end(),
                     [&](CharId a, CharId b) { return savings[a] > savings[b]; });
    ids.resize(std::min(ids.size(), kMostLeftOff));
    return ids;
  }

  const layout::Artwork& artwork_;
  const Table& table_;
  IndexedVector<CharId, bool> is_placed_;
  std::vector<Shots> before_;
  std::vector<Shots> after_;
  std::size_t slowest_;
};

}  // namespace

std::string to_html(const layout::Artwork& artwork, const ReportNotes& notes) {
  return make_page(notes.title, "plan_report.html", PlanJson(artwork).format(notes),
                   {"common.js", "chart.js", "stencil_view.js", "plan_report.js"});
}

}  // namespace eblow::osp::report
