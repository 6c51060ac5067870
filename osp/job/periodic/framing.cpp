#include "osp/job/periodic/framing.hpp"

#include <map>
#include <numeric>
#include <optional>

#include "lp/support/hash.hpp"

namespace eblow::osp::layout::periodic {
namespace {

// The sides of an area are looked for among the steps of so many columns and rows.
constexpr Coord kLongestSideStep = 4;
constexpr Coord kMostMembers = 1024;

// Here a Lattice is also a new basis for sites: its steps are columns and rows of the old one.
constexpr Lattice kSameBasis{{1, 0}, {0, 1}};

void renumber(Member& member, const Lattice& lattice, Point first_site) {
  member.element.box = member.element.box + lattice.at(first_site);
  for (Rect& slab : member.sites) slab = slab + -first_site;
}

// The sites that have no neighbour one step on: where their rows in that direction end.
std::vector<Point> ends_of(const Rects& sites, Point step) {
  Rects behind = sites;
  for (Rect& slab : behind) slab = slab + -step;
  std::vector<Point> ends;
  for (const Rect& slab : subtract(sites, behind)) {
    for (Coord row = slab.low.y; row < slab.high.y; ++row) {
      for (Coord column = slab.low.x; column < slab.high.x; ++column) ends.push_back({column, row});
    }
  }
  return ends;
}

// Only the ends of the new rows are renumbered, so the time follows the area's outline.
std::vector<Member> in_basis(const Lattice& lattice, const std::vector<Member>& members,
                             const Lattice& basis) {
  if (basis == kSameBasis) return members;
  std::vector<Member> renumbered;
  for (const Member& member : members) {
    const auto ends_towards = [&](Point step) {
      std::vector<std::pair<Point, Point>> ends;  // the phase, and the row and column
      for (const Point site : ends_of(member.sites, step))
        ends.emplace_back(basis.phase_of(site), flipped(basis.site_of(site)));
      std::ranges::sort(ends);
      return ends;
    };
    const auto firsts = ends_towards(-basis.a);
    const auto lasts = ends_towards(basis.a);
    std::map<Point, Rects> rows;
    for (std::size_t i = 0; i < firsts.size(); ++i) {
      rows[firsts[i].first].push_back(
          {flipped(firsts[i].second), flipped(lasts[i].second) + Point{1, 1}});
    }
    for (const auto& [phase, own] : rows) {
      renumbered.push_back(
          {{member.element.box + lattice.at(phase), member.element.look}, member.figures});
      add_slabs(own, renumbered.back().sites);
    }
  }
  return renumbered;
}

bool is_short(Point step, Coord reach) {
  return std::max(std::abs(step.x), std::abs(step.y)) <= reach;
}

// The basis whose parallelogram around the sites is smallest.
Lattice snug_basis(const Lattice& lattice, const std::vector<Member>& members, Coord reach) {
  const auto lines_along = [&](Point step) {
    Coord most = 0;
    for (const Member& member : members) {
      Rect span;
      for (const Rect& slab : member.sites) {
        span.include(Lattice{{step.y, 0}, {-step.x, 0}}.bounds_of(slab, {{}, {}}));
      }
      most = std::max(most, span.width() + 1);
    }
    return static_cast<double>(most);
  };
  std::vector<std::pair<Point, double>> steps;
  for (Coord row = 0; row <= kLongestSideStep; ++row) {
    for (Coord column = row == 0 ? 1 : -kLongestSideStep; column <= kLongestSideStep; ++column) {
      const Point step{column, row};
      if (std::gcd(column, row) == 1 && is_short(lattice.at(step), reach))
        steps.emplace_back(step, lines_along(step));
    }
  }
  Lattice best = kSameBasis;
  double least = lines_along(best.a) * lines_along(best.b);
  for (const auto& [a, rows] : steps) {
    for (const auto& [b, columns] : steps) {
      const Coord phases = Lattice{a, b}.site_area();
      if (phases <= 0 || phases * std::ssize(members) > kMostMembers) continue;
      const double sites = rows * columns / static_cast<double>(phases);
      if (sites < least) std::tie(best, least) = std::pair(Lattice{a, b}, sites);
    }
  }
  return best;
}

std::optional<Lattice> basis_along_axes(const Lattice& lattice, Coord members, Coord reach) {
  const auto& [a, b] = lattice;
  const Lattice basis{Point{b.y, -a.y} / std::gcd(a.y, b.y), Point{-b.x, a.x} / std::gcd(a.x, b.x)};
  if (basis.site_area() > kMostMembers / members || !is_short(lattice.at(basis.a), reach) ||
      !is_short(lattice.at(basis.b), reach)) {
    return std::nullopt;
  }
  return basis;
}

// Each member starts in column 0 and row 0. That is the motif as it was drawn, if the area is full.
void align_members(const Lattice& lattice, std::vector<Member>& members) {
  for (Member& member : members) renumber(member, lattice, bounds_of(member.sites).low);
}

// Each member lies as near to the others as it can: the motif ends at its widest gaps.
void gather_members(const Lattice& lattice, std::vector<Member>& members) {
  const Coord period = 2 * lattice.site_area();
  for (Coord Point::*const axis : {&Point::x, &Point::y}) {
    const auto place_of = [&](const Member& member) {
      const Point centre = member.element.box.low + member.element.box.high;
      return static_cast<Coord>(axis == &Point::x ? cross(centre, lattice.b)
                                                  : cross(lattice.a, centre));
    };
    std::vector<Coord> phases;
    phases.reserve(members.size());
    for (const Member& member : members)
      phases.push_back(place_of(member) - period * divide_down(place_of(member), period));
    std::ranges::sort(phases);
    std::pair<Coord, Coord> widest{phases.front() + period - phases.back(), phases.front()};
    for (std::size_t i = 1; i < phases.size(); ++i)
      widest = std::max(widest, {phases[i] - phases[i - 1], phases[i]});
    for (Member& member : members) {
      Point site;
      site.*axis = -divide_down(place_of(member) - widest.second, period);
      renumber(member, lattice, site);
    }
  }
}

}  // namespace

Framing::Framing(Lattice lattice, std::vector<Member> members)
    : lattice_(lattice), members_(std::move(members)) {
  Rect range;
  for (const Member& member : members_) range.include(bounds_of(member.sites));
  size_ = range.high - range.low;
  for (Member& member : members_) renumber(member, lattice_, range.low);
  std::ranges::sort(members_, {}, [](const Member& one) { return one.element.box.low; });

  motif_hash_ = extend_hash(0, lattice_.a.x, lattice_.a.y, lattice_.b.x, lattice_.b.y);
  Rects slabs;
  for (std::uint32_t i = 0; i < members_.size(); ++i) {
    const auto& [element, figures, sites] = members_[i];
    const Point at = element.box.low - members_.front().element.box.low;
    motif_hash_ = extend_hash(motif_hash_, at.x, at.y, element.look);
    motif_box_.include(element.box);
    elements_ += count_sites(sites);
    first_parts_.push_back(parts_.size());
    for (const Rect& bar : figures->bars) parts_.push_back({bar + element.box.low});
    for (const PlacedPiece& placed : figures->pieces)
      parts_.push_back({placed.bounds() + element.box.low, placed.piece});
    for (const Rect& slab : sites) {
      hash_ = extend_hash(hash_, i, slab.low.x, slab.low.y, slab.high.x, slab.high.y);
      slabs.push_back(slab);
      member_of_slab_.push_back(i);
    }
  }
  first_parts_.push_back(parts_.size());
  hash_ = extend_hash(hash_, motif_hash_);
  tree_ = RectTree(slabs);
}

bool Framing::is_full() const {
  return std::ranges::all_of(members_, [&](const Member& one) {
    return one.sites == Rects{{{}, size_}};
  });
}

std::vector<Framing> frame_area(const Lattice& lattice, const std::vector<Member>& members,
                                Coord reach) {
  std::vector<Lattice> bases{snug_basis(lattice, members, reach)};
  if (const auto along_axes = basis_along_axes(lattice, std::ssize(members), reach))
    bases.push_back(*along_axes);

  std::vector<Framing> framings;
  std::vector<Lattice> tried;
  const auto add = [&](Framing framing) {
    const auto is_same = [&](const Framing& other) { return other.hash() == framing.hash(); };
    if (fits_reach(framing.motif_box(), reach) && std::ranges::none_of(framings, is_same))
      framings.push_back(std::move(framing));
  };
  for (const Lattice& basis : bases) {
    const Lattice steps = upright_lattice(lattice.at(basis.a), lattice.at(basis.b));
    if (std::ranges::count(tried, steps) > 0) continue;
    tried.push_back(steps);
    std::vector<Member> renumbered =
        in_basis(lattice, members, {lattice.site_of(steps.a), lattice.site_of(steps.b)});
    align_members(steps, renumbered);
    const Framing aligned(steps, renumbered);
    add(aligned);
    if (aligned.is_full()) continue;
    gather_members(steps, renumbered);
    add({steps, std::move(renumbered)});
  }
  return framings;
}

}  // namespace eblow::osp::layout::periodic
