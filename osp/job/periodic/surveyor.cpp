// How survey_layer() finds the areas.

#include <cmath>
#include <map>
#include <set>
#include <span>

#include "lp/support/random.hpp"
#include "osp/job/drawing.hpp"
#include "osp/job/periodic/growth.hpp"
#include "osp/job/periodic/survey.hpp"

namespace eblow::osp::layout::periodic {
namespace {

// A layer is probed once for so much of its weight, but within these numbers of probes.
constexpr double kWeightOfAProbe = 1000;
constexpr double kFewestProbes = 32;
constexpr double kMostProbes = 1000;
constexpr Coord kProbeRadiusInHalfReaches = 5;
constexpr double kWeightOfAGlance = 200;
constexpr double kHeaviestProbeWindow = 12'000;
constexpr int kPicksForAProbe = 16;
constexpr std::size_t kMostAreas = 20'000;
// Of the elements that two areas may have in common.
constexpr double kMostElementsCompared = 4e6;

// The matcher does better on less than this, since it joins it with what lies around.
constexpr double kFewestElements = 100;
// In reaches. Shorter areas may be the motif of a coarser lattice.
constexpr Coord kLongSide = 3;

// The share of its members that a site has on average.
constexpr double kLeastSolidity = 0.6;
// Areas that are not kept may be grown again and again. So growing ends after so many times the
// shapes that the layer has, and so many more.
constexpr double kMostLooksAtAShape = 8;
constexpr double kLooksAtAnyLayer = 2e7;

// An area that has been grown, whether it is kept or not.
struct Grown {
  Rect bounds{};
  Lattice lattice{};
  std::vector<Member> members{};  // seen from the corner of its bounds
  Rects clear{};

  double elements() const {
    double count = 0;
    for (const Member& member : members) count += count_sites(member.sites);
    return count;
  }
  // Where a lattice fits only by chance, its members lie in different places.
  bool is_solid() const {
    Rects all;
    for (const Member& member : members)
      all.insert(all.end(), member.sites.begin(), member.sites.end());
    return elements() >=
           kLeastSolidity * static_cast<double>(members.size()) * count_sites(disjoint_union(all));
  }
};

class Surveyor {
 public:
  Surveyor(const LayerView& view, const GridWriter& writer, double weight, const Poll& poll)
      : view_(view),
        writer_(writer),
        poll_(poll),
        grower_(view, writer.reach, poll),
        probe_weight_(weight / std::clamp(weight / kWeightOfAProbe, kFewestProbes, kMostProbes)),
        most_looks_(kMostLooksAtAShape * weight + kLooksAtAnyLayer) {}

  // What is found in the first tile of a kind is then followed in the others.
  void survey_kind(const TileGrid& grid, const TileKind& kind) {
    const Rect first = grid.window(kind.tiles.front());
    if ((due_ += kind.weight) < probe_weight_) return;
    due_ = 0;
    seeds_.clear();
    probe_all_over(first);
    if (seeds_.size() * kind.tiles.size() + survey_.areas.size() > kMostAreas) return;
    for (const Coord tile : std::span(kind.tiles).subspan(1)) {
      for (Seed seed : seeds_) {
        for (Element& one : seed.motif) one.box = one.box + (grid.window(tile).low - first.low);
        if (is_known(seed.motif.front().box)) continue;
        if (std::optional<Grown> grown = grow(seed)) keep(*std::move(grown));
      }
    }
  }

  Survey finish() && {
    Rects boxes;
    for (const Area& area : survey_.areas) boxes.push_back(area.bounds);
    survey_.area_bounds = RectTree(boxes);
    return std::move(survey_);
  }

 private:
  bool is_spent() const {
    return survey_.areas.size() >= kMostAreas || grower_.shapes_looked_at() > most_looks_;
  }

  void probe_all_over(const Rect& window) {
    poll_();
    const auto is_around = [&](const Area& area) {
      return touches(area.bounds, window) &&
             std::ranges::any_of(area.clear, [&](const Rect& one) { return holds(one, window); });
    };
    if (is_spent() || std::ranges::any_of(survey_.areas, is_around)) return;
    const double weight = view_.weigh(window);
    if (weight == 0) return;
    if (weight <= 1.5 * probe_weight_ || fits_reach(window, writer_.reach)) return probe_in(window);
    const auto axis = window.width() >= window.height() ? &Point::x : &Point::y;
    Rect first = window;
    Rect second = window;
    first.high.*axis = second.low.*axis = (window.low.*axis + window.high.*axis) / 2;
    probe_all_over(first);
    probe_all_over(second);
  }

  // Where one area is found, there may be more.
  void probe_in(const Rect& window) {
    const Shapes shapes = view_.gather(window);
    const std::size_t count = shapes.rects.size() + shapes.contours.size();
    if (count == 0) return;
    for (int picks = 0; picks < kPicksForAProbe && !is_spent(); ++picks) {
      const std::size_t i = random_.below(count);
      const Rect box = i < shapes.rects.size() ? shapes.rects[i]
                                               : bounds(shapes.contours[i - shapes.rects.size()]);
      if (!fits_reach(box, writer_.reach) || is_known(box)) continue;
      if (!probe_at(box.low)) return;
      picks = 0;
    }
  }

  // A glance finds a fine lattice. Its area will do unless it may be the motif of a coarser one.
  bool probe_at(Point point) {
    const Coord radius = kProbeRadiusInHalfReaches * writer_.reach / 2;
    const double weight = view_.weigh(widened({point, point}, radius));
    std::optional<std::pair<Seed, Grown>> best;
    for (const double most : {kWeightOfAGlance, kHeaviestProbeWindow}) {
      if (best && is_final(best->second)) break;
      if (most == kWeightOfAGlance && weight < 4 * most) continue;
      const double share = std::sqrt(most / std::max(weight, most));
      const Rect window =
          widened({point, point}, static_cast<Coord>(share * static_cast<double>(radius)));
      const Sighting sighting = sight_elements(view_.gather(window), window, writer_.reach);
      for (Seed& seed : find_seeds(sighting, point, writer_.reach)) {
        if ((best && is_final(best->second)) || is_known(seed.motif.front().box)) break;
        std::optional<Grown> grown = grow(seed);
        if (!grown || grown->elements() < kFewestElements || !grown->is_solid()) continue;
        if (!best || grown->elements() > 2 * best->second.elements())
          best.emplace(std::move(seed), *std::move(grown));
      }
    }
    if (!best || !keep(std::move(best->second))) return false;
    seeds_.push_back(std::move(best->first));
    return true;
  }

  bool is_final(const Grown& grown) const {
    return !fits_reach(grown.bounds, kLongSide * writer_.reach) ||
           kept_sizes_.contains(grown.bounds.high - grown.bounds.low);
  }

  std::optional<Grown> grow(const Seed& seed) {
    std::optional<Growth> growth = grower_.grow(seed);
    if (!growth) return std::nullopt;
    Grown grown{.lattice = seed.lattice, .clear = std::move(growth->clear)};
    for (std::size_t i = 0; i < seed.motif.size(); ++i) {
      Member member{seed.motif[i], {}, std::move(growth->sites[i])};
      if (!leave_out_known(seed.lattice, member)) return std::nullopt;
      if (member.sites.empty()) continue;
      for (const Rect& slab : member.sites)
        grown.bounds.include(seed.lattice.bounds_of(slab, member.element.box));
      member.figures = figures_of(member.element, seed.lattice.at(member.sites.front().low));
      if (member.figures->bounds().is_empty()) return std::nullopt;  // it has no area
      grown.members.push_back(std::move(member));
    }
    if (grown.members.empty()) return std::nullopt;
    for (Member& member : grown.members)
      member.element.box = member.element.box + -grown.bounds.low;
    return grown;
  }

  // Returns false if that would take too long.
  bool leave_out_known(const Lattice& lattice, Member& member) const {
    if (member.sites.empty()) return true;
    const auto& [box, look] = member.element;
    const Rect extent = lattice.bounds_of(bounds_of(member.sites), box);
    Rects known;
    for (const Area& area : survey_.areas) {
      if (!overlaps(area.bounds, extent)) continue;
      const Framing& other = survey_.forms[area.form].front();
      if (std::ranges::count(other.members(), look,
                             [](const Member& one) { return one.element.look; }) == 0)
        continue;
      const Rect shared = common_part(area.bounds, extent) + -area.bounds.low;
      const double sites = static_cast<double>(shared.width()) *
                           static_cast<double>(shared.height()) /
                           static_cast<double>(other.lattice().site_area());
      if (sites > kMostElementsCompared) return false;
      other.for_each_element(shared, [&](std::size_t, const Rect& taken) {
        const Point step = taken.low + area.bounds.low - member.element.box.low;
        if (lattice.phase_of(step) == Point{}) known.push_back(one_site(lattice.site_of(step)));
      });
    }
    if (known.empty()) return true;
    const Rects rest = subtract(member.sites, disjoint_union(known));
    member.sites.clear();
    add_slabs(rest, member.sites);
    return true;
  }

  std::shared_ptr<const Figures> figures_of(const Element& element, Point step) {
    std::shared_ptr<const Figures>& figures = figures_[element.look];
    if (!figures) {
      const Rect box = element.box + step;
      Shapes shapes = view_.gather(widened(box, 1));
      std::erase_if(shapes.rects, [&](const Rect& rect) { return !holds(box, rect); });
      std::erase_if(shapes.contours, [&](const Contour& one) { return !holds(box, bounds(one)); });
      const Drawing drawing(view_, seen_from(std::move(shapes), box.low), writer_,
                            [](const Rect&) { return true; });
      figures = std::make_shared<const Figures>(
          drawing.figures_in(widened(box + -box.low, writer_.reach)));
    }
    return figures;
  }

  bool keep(Grown grown) {
    std::vector<Framing> framings = frame_area(grown.lattice, grown.members, writer_.reach);
    if (framings.empty()) {
      passed_over_.emplace_back(grown.bounds, Framing(grown.lattice, std::move(grown.members)));
      return false;
    }
    const auto [form, is_new] = forms_.try_emplace(framings.front().hash(), survey_.forms.size());
    kept_sizes_.insert(grown.bounds.high - grown.bounds.low);
    if (is_new) survey_.forms.push_back(std::move(framings));
    survey_.areas.push_back({grown.bounds, form->second, std::move(grown.clear)});
    return true;
  }

  // Whether a shape belongs to an area that has been grown before.
  bool is_known(const Rect& box) const {
    const auto is_in = [&](const Rect& bounds, const Framing& framing) {
      bool is_found = false;
      if (holds(bounds, box))
        framing.for_each_element(box + -bounds.low,
                                 [&](std::size_t, const Rect&) { is_found = true; });
      return is_found;
    };
    return std::ranges::any_of(survey_.areas,
                               [&](const Area& area) {
                                 return is_in(area.bounds, survey_.forms[area.form].front());
                               }) ||
           std::ranges::any_of(passed_over_,
                               [&](const auto& area) { return is_in(area.first, area.second); });
  }

  const LayerView& view_;
  GridWriter writer_;
  const Poll& poll_;
  Grower grower_;
  double probe_weight_;
  double most_looks_;
  double due_ = 0;  // the weight of the kinds that were too light for a probe
  Random random_{1};
  Survey survey_;
  std::vector<Seed> seeds_;  // of the present kind
  std::vector<std::pair<Rect, Framing>> passed_over_;
  std::set<Point> kept_sizes_;
  std::map<std::uint64_t, std::size_t> forms_;
  std::map<std::uint64_t, std::shared_ptr<const Figures>> figures_;
};

}  // namespace

Survey survey_layer(const LayerView& view, const Tiling& tiling, const GridWriter& writer,
                    const Poll& poll) {
  Surveyor surveyor(view, writer, tiling.weight(), poll);
  for (const TileKind& kind : tiling.kinds) surveyor.survey_kind(tiling.grid, kind);
  return std::move(surveyor).finish();
}

}  // namespace eblow::osp::layout::periodic
