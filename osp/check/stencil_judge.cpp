#include "osp/check/stencil_judge.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <cmath>
#include <stdexcept>

#include "lp/support/text.hpp"
#include "osp/check/coverage.hpp"
#include "osp/check/facing.hpp"
#include "osp/check/overhang.hpp"
#include "osp/check/spot.hpp"
#include "osp/geometry/rect_tree.hpp"
#include "osp/io/writer_keys.hpp"
#include "osp/stencil/marks.hpp"

namespace eblow::osp::layout::check {
namespace {

// The cells along a pattern in which its overhang is measured: at first as few as keep the flood
// from crossing an opening, and then many for those that come near the limit.
constexpr Coord kFewestCells = 64;
constexpr Coord kMostCellsAtFirst = 320;
constexpr Coord kFineCells = 1024;
constexpr double kNearTheLimit = 0.9;

// Rounding may have moved each of two slanted edges.
Coord slack_of(const Geometry& openings) { return is_manhattan(openings) ? 0 : 2 * kRounding; }

Coord side_of(const Geometry& openings) {
  const Point size = bounds(openings).high;
  return std::max(size.x, size.y);
}

// The least width so far of one kind. Only those below it or below the rule need to be found.
struct LeastWidth {
  Rule rule;
  Coord limit;
  double farthest;  // that is looked at all
  double least = std::numeric_limits<double>::infinity();

  double bound() const { return std::max(std::min(least, farthest), static_cast<double>(limit)); }
};

class StencilJudge {
 public:
  StencilJudge(const Stencil& stencil, const GridWriter& rules, StencilVerdict& verdict)
      : stencil_(stencil), rules_(rules), verdict_(verdict) {
    Rects boxes;
    for (std::size_t owner = 0; owner <= stencil.characters.size(); ++owner) {
      const bool is_stray = owner == stencil.characters.size();
      placed_.push_back(is_stray ? stencil.stray_openings : stencil.characters[owner].placed());
      for (std::size_t i = 0; i < placed_.back().size(); ++i) {
        polygons_.emplace_back(owner, i);
        boxes.push_back(bounds(placed_.back()[i]));
      }
    }
    tree_ = RectTree(boxes);
  }

  void judge_boxes(const std::vector<Length>& apertures) {
    for (const auto& [kind, name, box] : stencil_.flaws) {
      using enum Stencil::Flaw::Kind;
      if (kind != outside_box) {
        verdict_.findings.add(kind == island ? Rule::island : Rule::foreign_opening, box, name);
      }
    }
    for (const auto& [name, openings, box, offset] : stencil_.characters) {
      const bool is_aperture = box.width() == box.height() &&
                               std::ranges::count(apertures, stencil_.unit * box.width()) > 0;
      if ((!apertures.empty() && !is_aperture) ||
          (!stencil_.outline.is_empty() && !holds(stencil_.outline, box)) ||
          !holds(box, bounds(openings) + (box.low + offset))) {
        verdict_.findings.add(Rule::box, box, name);
      }
    }
  }

  void judge_widths() {
    const auto farthest = static_cast<double>(stencil_.aperture / stencil_.unit + 1);
    LeastWidth clearance{Rule::clearance, rules_.clearance, farthest};
    LeastWidth opening{Rule::min_opening, rules_.min_opening, farthest};
    LeastWidth bridge{Rule::min_bridge, rules_.min_bridge, farthest};
    for (std::size_t i = 0; i < stencil_.characters.size(); ++i) {
      const Coord slack = slack_of(placed_[i]);
      note(clearance, i, clearance_of(i, clearance.bound()), 0);
      note(opening, i, narrowest_opening(placed_[i], opening.bound()), slack);
      const std::optional<Gap> within = thinnest_bridge(placed_[i], bridge.bound());
      const double bound = within ? within->width : bridge.bound();
      const std::optional<Gap> between =
          thinnest_bridge_between(placed_[i], foreign_near(i, bounds(placed_[i]), bound), bound);
      note(bridge, i, between ? between : within, slack);
    }
    verdict_.figures.least_clearance = to_length(clearance.least);
    verdict_.figures.least_opening = to_length(opening.least);
    verdict_.figures.least_bridge = to_length(bridge.least);
  }

  void judge_overhangs() {
    const std::vector<Stencil::Character>& characters = stencil_.characters;
    if (characters.empty()) return;
    const Coord limit = rules_.max_overhang;
    const auto finely = [&](std::size_t i) {
      return measure_overhang(characters[i].openings,
                              divide_up(side_of(characters[i].openings), kFineCells));
    };
    std::vector<Overhang> found(characters.size());
    tbb::parallel_for(std::size_t{0}, characters.size(), [&](std::size_t i) {
      const Coord side = side_of(characters[i].openings);
      const Coord pitch = std::clamp(rules_.min_opening / 3, divide_up(side, kMostCellsAtFirst),
                                     divide_up(side, kFewestCells));
      found[i] = measure_overhang(characters[i].openings, pitch);
      const auto may_reach = static_cast<double>(found[i].length + 2 * pitch);
      if (limit > 0 && may_reach > kNearTheLimit * static_cast<double>(limit)) found[i] = finely(i);
    });
    const auto longest = std::ranges::max_element(found, {}, &Overhang::length);
    *longest = finely(longest - found.begin());
    verdict_.figures.largest_overhang =
        stencil_.unit * std::ranges::max(found, {}, &Overhang::length).length;
    for (std::size_t i = 0; i < characters.size(); ++i) {
      const auto& [name, openings, box, offset] = characters[i];
      if (limit > 0 && (found[i].is_cut_off || found[i].length > limit + slack_of(openings))) {
        verdict_.findings.add(Rule::max_overhang, found[i].where + (box.low + offset), name);
      }
    }
  }

  void judge_open_areas() {
    const double step = stencil_.unit.to_double() / kTicksPerUnit;
    for (const Stencil::Character& character : stencil_.characters) {
      const double open = area(character.openings);
      verdict_.figures.largest_open_area =
          std::max(verdict_.figures.largest_open_area.value_or(0), open * step * step);
      if (rules_.max_open_area > 0 && open > static_cast<double>(rules_.max_open_area)) {
        verdict_.findings.add(Rule::max_open_area, character.box, character.name);
      }
    }
  }

 private:
  std::vector<const Polygon*> foreign_near(std::size_t character, const Rect& box,
                                           double distance) const {
    std::vector<const Polygon*> near;
    tree_.for_each_touching(widened(box, std::llround(std::ceil(distance))), [&](std::size_t i) {
      const auto [owner, number] = polygons_[i];
      if (owner != character) near.push_back(&placed_[owner][number]);
    });
    return near;
  }

  // Of its own openings within its box, and of all others outside.
  Gap clearance_of(std::size_t character, double bound) const {
    const Rect& box = stencil_.characters[character].box;
    const Rect own = bounds(placed_[character]);
    Gap least{static_cast<double>(std::min({own.low.x - box.low.x, own.low.y - box.low.y,
                                            box.high.x - own.high.x, box.high.y - own.high.y})),
              box};
    for (const Polygon* polygon : foreign_near(character, box, bound)) {
      if (const Gap gap = distance_from_box(*polygon, box); gap.width < least.width) least = gap;
    }
    return least;
  }

  void note(LeastWidth& kind, std::size_t character, const std::optional<Gap>& gap, Coord slack) {
    if (!gap) return;
    kind.least = std::min(kind.least, gap->width);
    if (kind.limit > slack && gap->width + kHair < static_cast<double>(kind.limit - slack)) {
      verdict_.findings.add(kind.rule, gap->where, stencil_.characters[character].name);
    }
  }

  // Rounded down to the grid, so that it compares with a rule as the true width does.
  std::optional<Length> to_length(double steps) const {
    if (std::isinf(steps)) return std::nullopt;
    return stencil_.unit * std::llround(std::floor(steps + kHair));
  }

  const Stencil& stencil_;
  GridWriter rules_;
  StencilVerdict& verdict_;
  std::vector<Geometry> placed_;  // for each character, and then the stray openings
  std::vector<std::pair<std::size_t, std::size_t>> polygons_;  // where each is in placed_
  RectTree tree_;
};

// " (min-bridge is 0.05 um)"
std::string describe_limit(const WriterSettings& rules, Rule rule) {
  const WriterKey* key = find_writer_key(text_of(rule).key);
  if (key == nullptr) return "";
  return fmt::format(" ({} is {} um{})", key->name, key->access.values(rules).front(),
                     rule == Rule::max_open_area ? "2" : "");
}

}  // namespace

StencilVerdict judge_stencil(const Stencil& stencil, const WriterSettings& given) {
  const Length aperture =
      given.apertures.empty() ? stencil.aperture : std::ranges::max(given.apertures);
  const Writer writer =
      Writer(of_topics(overlaid(given, stencil.rules), {WriterTopic::stencil_rules}))
          .for_stencil(aperture, aperture);
  StencilVerdict verdict{.rules = stencil_rules_in_force(writer, stencil.unit)};
  StencilJudge judge(stencil, writer.on_grid(stencil.unit), verdict);
  judge.judge_boxes(given.apertures);
  judge.judge_widths();
  judge.judge_overhangs();
  judge.judge_open_areas();
  return verdict;
}

std::vector<std::string> describe_faults(const StencilVerdict& verdict, Length unit) {
  std::vector<std::string> faults;
  for (const Rule rule : verdict.findings.broken_rules()) {
    const auto [where, name] = verdict.findings.places(rule).front();
    const std::int64_t others = verdict.findings.count(rule) - 1;
    faults.push_back(fmt::format("{}{}: character {} {}{}", text_of(rule).finding,
                                 describe_limit(verdict.rules, rule), quote(name),
                                 describe_place(where, unit),
                                 others > 0 ? fmt::format(", and {} more", others) : ""));
  }
  return faults;
}

void require_no_fault(const StencilVerdict& verdict, Length unit) {
  const std::vector<std::string> faults = describe_faults(verdict, unit);
  if (!faults.empty()) throw std::logic_error("the designed stencil " + faults.front());
}

}  // namespace eblow::osp::layout::check
