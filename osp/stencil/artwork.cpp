#include "osp/stencil/artwork.hpp"

#include <fmt/core.h>

#include <numeric>
#include <string_view>
#include <unordered_map>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/model/matching.hpp"

namespace eblow::osp::layout {
namespace {

Rect window_of(const Box& box) {
  return {{box.left.count(), box.bottom.count()},
          {(box.width - box.right).count(), (box.height - box.top).count()}};
}

class PatternIndex {
 public:
  PatternIndex(const PatternSet& set, Unit unit) : file_(set.file), unit_(unit) {
    for (const auto& [name, pattern] : set.patterns) patterns_.emplace(name, &pattern);
  }

  const LayerPattern& pattern_of(const Character& character) const {
    const auto found = patterns_.find(character.name);
    if (found == patterns_.end()) refuse(character, "is not in this file");
    const LayerPattern& pattern = *found->second;
    const Rect window = window_of(character.box);
    if (in_ticks(pattern.size().width, character) > window.width() ||
        in_ticks(pattern.size().height, character) > window.height()) {
      refuse(character, "does not fit between the blanks that the table gives it");
    }
    return pattern;
  }

  // Centred as far as the pattern's own grid allows, so that it calls for no finer one.
  Geometry in_window(const LayerPattern& pattern, const Character& character) const {
    const Rect window = window_of(character.box);
    const Geometry geometry = mapped(pattern.geometry(), [&](Point point) {
      return Point{in_ticks(pattern.unit() * point.x, character),
                   in_ticks(pattern.unit() * point.y, character)};
    });
    const Coord step = std::gcd(common_step(geometry), nanometre(unit_).count());
    const Point slack = window.high - window.low - bounds(geometry).high;
    const Point shift = window.low + slack / (2 * step) * step;
    return mapped(geometry, [&](Point point) { return point + shift; });
  }

 private:
  // From ticks of a table in um.
  Coord in_ticks(Length length, const Character& character) const {
    if (unit_ == Unit::mm && length % nanometre(Unit::um) != Length{}) {
      refuse(character, "is finer than a table in mm can place");
    }
    return multiply_divide(length.count(), nanometre(unit_).count(), nanometre(Unit::um).count());
  }

  [[noreturn]] void refuse(const Character& character, std::string_view fault) const {
    throw InputError({file_}, fmt::format("the pattern of {} {}", quote(character.name), fault),
                     "give the patterns file that 'extract' wrote together with this table");
  }

  std::string file_;
  Unit unit_;
  std::unordered_map<std::string_view, const LayerPattern*> patterns_;
};

}  // namespace

void check_patterns(const Table& table, Size stencil, const PatternSet& patterns) {
  const PatternIndex index(patterns, table.unit);
  for (const Character& character : table.characters) {
    if (is_choosable(character, stencil)) index.pattern_of(character);
  }
}

Artwork make_artwork(const Table& table, const Plan& plan, const PatternSet* patterns) {
  std::optional<PatternIndex> index;
  if (patterns != nullptr) index.emplace(*patterns, table.unit);
  const std::vector<std::optional<CharId>> ids = match_placements(table, plan);
  Artwork artwork{table, plan};
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const Character& character = table.characters[ids[i].value()];
    DrawnCharacter drawn{.id = *ids[i],
                         .origin = {plan.placements[i].x.count(), plan.placements[i].y.count()},
                         .box = {{}, {character.box.width.count(), character.box.height.count()}},
                         .window = window_of(character.box)};
    if (index) {
      const LayerPattern& pattern = index->pattern_of(character);
      drawn.openings = index->in_window(pattern, character);
      drawn.layer = pattern.layer();
    } else {
      drawn.openings = {Polygon{drawn.window.corners()}};
    }
    artwork.characters.push_back(std::move(drawn));
  }
  return artwork;
}

}  // namespace eblow::osp::layout
