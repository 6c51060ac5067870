#include "osp/report/stencil_json.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "osp/io/json.hpp"
#include "osp/model/matching.hpp"
#include "osp/report/colouring.hpp"
#include "osp/report/designed_table.hpp"
#include "osp/report/markup.hpp"
#include "osp/report/page.hpp"

namespace eblow::osp::report {
namespace {

// Of the characters left off, the page holds the most valuable only, so that it stays small.
constexpr std::size_t kMostLeftOff = 50'000;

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

class StencilJson {
 public:
  explicit StencilJson(const layout::Artwork& artwork)
      : artwork_(artwork),
        table_(artwork.table),
        is_placed_(placed_characters(table_, match_placements(table_, artwork.plan))) {
    const std::vector<Shots> shots = region_shots(table_, is_placed_);
    slowest_ = std::ranges::max_element(shots) - shots.begin();
  }

  std::string format(std::size_t pattern_bytes) const {
    const auto placed_json = [&](const layout::DrawnCharacter& drawn) {
      const std::string path = drawn.layer && pattern_bytes > 0 ? path_data(drawn.openings) : "";
      pattern_bytes -= std::min(path.size(), pattern_bytes);
      return placed_row(drawn, path);
    };
    std::int64_t candidates = 0;
    std::int64_t valuable_left_off = 0;
    for (const CharId id : table_.characters.ids()) {
      const Character& character = table_.characters[id];
      if (is_placed_[id] || !is_uncovered_line(character)) ++candidates;
      if (!is_placed_[id] && character.total_saving() > Shots{}) ++valuable_left_off;
    }
    return json_object({
        {"width", to_string(artwork_.plan.stencil.width)},
        {"height", to_string(artwork_.plan.stencil.height)},
        {"candidates", std::to_string(candidates)},
        {"valuableLeftOff", std::to_string(valuable_left_off)},
        {"boxColour", json_string(kBoxColour)},
        {"boxOpacity", json_number(kBoxOpacity)},
        {"colourings", json_array(colourings(artwork_), colouring_json)},
        {"placed", json_array(artwork_.characters, placed_json)},
        {"leftOff", json_array(left_off(), [&](CharId id) { return '[' + fields(id) + ']'; })},
    });
  }

 private:
  // Characters are rows and not objects, which halves the page. workbench.js names the fields.
  std::string fields(CharId id) const {
    const Character& character = table_.characters[id];
    return fmt::format("{},{},{},{},\"{}\"", json_string(character.name),
                       character.vsb_shots.count(), character.total_saving().count(),
                       character.saving(slowest_).count(), remark(id));
  }

  std::string placed_row(const layout::DrawnCharacter& drawn, std::string_view path) const {
    const Box& box = table_.characters[drawn.id].box;
    std::string row = '[' + fields(drawn.id);
    for (const Length length : {Length(drawn.origin.x), Length(drawn.origin.y), box.width,
                                box.height, box.left, box.right, box.bottom, box.top}) {
      row += ',' + to_string(length);
    }
    if (!path.empty()) row += ',' + json_string(path);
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
    std::erase_if(
        ids, [&](CharId id) { return is_placed_[id] || is_uncovered_line(table_.characters[id]); });
    std::stable_sort(ids.begin(), ids.end(),
                     [&](CharId a, CharId b) { return savings[a] > savings[b]; });
    ids.resize(std::min(ids.size(), kMostLeftOff));
    return ids;
  }

  const layout::Artwork& artwork_;
  const Table& table_;
  IndexedVector<CharId, bool> is_placed_;
  std::size_t slowest_ = 0;
};

}  // namespace

std::string stencil_json(const layout::Artwork& artwork, std::size_t pattern_bytes) {
  return StencilJson(artwork).format(pattern_bytes);
}

}  // namespace eblow::osp::report
