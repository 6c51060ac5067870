#include "osp/job/match/fitting.hpp"

#include <tbb/parallel_for.h>

#include <map>

#include "osp/fracture/recutting.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout {
namespace {

constexpr std::size_t kShotsInABatch = 4096;  // a task of some milliseconds
constexpr float kLeastWorth = 1.05F;          // a character shot must save something
// A simple pattern may lie on larger shapes by chance, and would leave scraps of them. So one with
// few whole bars needs two of those for each part that is neither broad nor most of a reach of a
// wire.
constexpr std::size_t kWholesForAnyParts = 3;
constexpr std::size_t kWholesPerScrap = 2;

// In shots. Two shots that meet within a line's width spoil it, so a shape that one shot can write
// is hardly ever split, and a wire is cut along its length only where that saves something.
constexpr float kSplitCost = 100;
constexpr float kLengthwiseCost = 0.5F;

class Fitter {
 public:
  Fitter(const Figures& figures, std::span<const float> bar_shots, Coord reach,
         const RectCutter& cutter)
      : figures_(figures),
        bar_shots_(bar_shots),
        reach_(reach),
        max_shot_(cutter.max_shot()),
        min_shot_(cutter.min_shot()),
        grid_(figures.bars),
        is_support_(figures.bars.size()) {
    for (const auto [bar, support] : find_hanging_bars(figures.bars, grid_, min_shot_)) {
      hanging_.emplace(support, bar);
      is_support_[support] = true;
    }
    for (std::uint32_t i = 0; i < figures.pieces.size(); ++i) {
      pieces_.emplace(std::pair(figures.pieces[i].at, figures.pieces[i].piece->hash), i);
    }
  }

  void try_shot(const CharacterShot& shot, const Pattern& pattern, Fits& fits) const {
    Fits::Fit fit{.shot = shot,
                  .first_whole = static_cast<std::uint32_t>(fits.wholes.size()),
                  .first_part = static_cast<std::uint32_t>(fits.parts.size())};
    if (find_pieces(pattern, fit, fits) && find_bars(pattern, fit, fits)) {
      fit.whole_count = fits.wholes.size() - fit.first_whole;
      fit.part_count = fits.parts.size() - fit.first_part;
      if (fit.worth >= kLeastWorth && is_tidy(fit, fits)) {
        fit.surcharge = surcharge_for(fits.parts_of(fit)) + stranded_cost(fit, fits);
        if (fit.worth >= kLeastWorth + fit.surcharge) return fits.list.push_back(fit);
      }
    }
    fits.wholes.resize(fit.first_whole);
    fits.parts.resize(fit.first_part);
  }

 private:
  bool find_pieces(const Pattern& pattern, Fits::Fit& fit, Fits& fits) const {
    for (const PlacedPiece& own : pattern.parts.pieces) {
      const PlacedPiece wanted{own.piece, own.at + fit.shot.at};
      const auto there = pieces_.find({wanted.at, wanted.piece->hash});
      if (there == pieces_.end() || !(figures_.pieces[there->second] == wanted)) return false;
      fits.wholes.push_back(figures_.bars.size() + there->second);
      fit.worth += static_cast<float>(own.piece->shots.size());
    }
    return true;
  }

  bool find_bars(const Pattern& pattern, Fits::Fit& fit, Fits& fits) const {
    for (const Rect& own : pattern.parts.bars) {
      const Rect wanted = own + fit.shot.at;
      const std::optional<std::uint32_t> first = grid_.holder_of(wanted.low);
      if (!first) return false;
      const Rect& bar = figures_.bars[*first];
      if (bar == wanted) {
        fits.wholes.push_back(*first);
        fit.worth += bar_shots_[*first];
      } else if (wanted.high.x <= bar.high.x && wanted.high.y <= bar.high.y) {
        fits.parts.push_back({*first, wanted});
      } else if (!find_parts(wanted, fits)) {
        return false;
      }
    }
    join_parts(fit, fits);
    return true;
  }

  bool find_parts(const Rect& wanted, Fits& fits) const {
    Coord missing = area_of(wanted);
    grid_.for_each_overlapping(wanted, [&](std::size_t bar) {
      fits.parts.push_back(
          {static_cast<std::uint32_t>(bar), common_part(figures_.bars[bar], wanted)});
      missing -= area_of(fits.parts.back().rect);
    });
    return missing == 0;
  }

  // Parts that fill their bar together become that whole bar.
  void join_parts(Fits::Fit& fit, Fits& fits) const {
    const auto own = std::span(fits.parts).subspan(fit.first_part);
    const std::size_t first_joined = fits.wholes.size();
    for (const Fits::Part& part : own) {
      const Rect& bar = figures_.bars[part.bar];
      const float share = static_cast<float>(area_of(part.rect)) /
                          (static_cast<float>(bar.width()) * static_cast<float>(bar.height()));
      fit.worth += bar_shots_[part.bar] * share;
      if (part.rect.low != bar.low || std::max(bar.width(), bar.height()) > reach_) continue;
      Coord covered = 0;
      for (const Fits::Part& other : own)
        covered += other.bar == part.bar ? area_of(other.rect) : 0;
      if (covered == area_of(bar)) fits.wholes.push_back(part.bar);
    }
    const auto joined = std::span(fits.wholes).subspan(first_joined);
    if (joined.empty()) return;
    fits.parts.erase(std::remove_if(fits.parts.begin() + fit.first_part, fits.parts.end(),
                                    [&](const Fits::Part& part) {
                                      return std::ranges::find(joined, part.bar) != joined.end();
                                    }),
                     fits.parts.end());
  }

  bool is_scrap(const Fits::Part& part) const {
    const Rect& bar = figures_.bars[part.bar];
    const auto [breadth, length] = std::minmax({part.rect.width(), part.rect.height()});
    const bool is_broad = 8 * breadth > reach_ && 4 * length > reach_;
    const bool is_stretch =
        5 * length >= 3 * reach_ && breadth == std::min(bar.width(), bar.height());
    return !is_broad && !is_stretch;
  }

  bool is_bare(const Rect& side, std::uint32_t bar) const {
    return grid_.for_each_touching(side, [&](std::size_t other, const Rect& rect) {
      return other == bar || !share_an_edge(rect, side);
    });
  }

  // The harm of taking `taken` out of a bar.
  float harm_of(const Rect& taken, std::uint32_t number) const {
    const Rect& bar = figures_.bars[number];
    const auto [breadth, length] = std::minmax({bar.width(), bar.height()});
    if (length <= max_shot_ && is_bare(bar, number)) return kSplitCost;
    float harm = 0;
    for (const auto& [axis, along] : {std::pair(&Point::x, &Point::y), {&Point::y, &Point::x}}) {
      const Coord cut = taken.high.*along - taken.low.*along;
      for (const auto side : {&Rect::low, &Rect::high}) {
        const Coord rest = std::abs((bar.*side).*axis - (taken.*side).*axis);
        if (rest == 0) continue;
        Rect edge = taken;
        edge.low.*axis = edge.high.*axis = (bar.*side).*axis;
        const bool is_lengthwise = bar.high.*axis - bar.low.*axis <= max_shot_ && cut > 2 * breadth;
        if ((rest >= min_shot_ && !is_lengthwise) || !is_bare(edge, number)) continue;
        harm += rest < min_shot_ ? static_cast<float>(kSliverCost) : kLengthwiseCost;
      }
    }
    return harm;
  }

  // Parts of one bar count as their bounds.
  float surcharge_for(std::span<const Fits::Part> parts) const {
    float surcharge = 0;
    for (auto part = parts.begin(); part != parts.end(); ++part) {
      if (std::ranges::find(parts.begin(), part, part->bar, &Fits::Part::bar) != part) continue;
      Rect taken = part->rect;
      for (auto later = part + 1; later != parts.end(); ++later) {
        if (later->bar == part->bar) taken.include(later->rect);
      }
      surcharge += harm_of(taken, part->bar);
    }
    return surcharge;
  }

  // Of the thin bars that a fit leaves, while it takes what they hang on.
  float stranded_cost(const Fits::Fit& fit, const Fits& fits) const {
    if (hanging_.empty()) return 0;
    const auto wholes = fits.wholes_of(fit);
    const auto parts = fits.parts_of(fit);
    float cost = 0;
    const auto take = [&](std::uint32_t bar, const Rect& taken) {
      if (!is_support_[bar]) return;
      for (auto [entry, end] = hanging_.equal_range(bar); entry != end; ++entry) {
        const std::uint32_t thin = entry->second;
        const Rect& rect = figures_.bars[thin];
        if (!touches(rect, taken) || !share_an_edge(rect, taken) ||
            std::ranges::count(wholes, thin) > 0 ||
            std::ranges::count(parts, thin, &Fits::Part::bar) > 0)
          continue;
        cost += std::max(static_cast<float>(1 + kSliverCost) - bar_shots_[thin], 0.0F);
      }
    };
    for (const std::uint32_t bar : wholes) {
      if (bar < figures_.bars.size()) take(bar, figures_.bars[bar]);
    }
    for (const Fits::Part& part : parts) take(part.bar, part.rect);
    return cost;
  }

  bool is_tidy(const Fits::Fit& fit, const Fits& fits) const {
    if (fit.whole_count >= kWholesForAnyParts) return true;
    const std::size_t scraps = std::ranges::count_if(
        fits.parts_of(fit), [&](const Fits::Part& part) { return is_scrap(part); });
    return kWholesPerScrap * scraps <= fit.whole_count;
  }

  const Figures& figures_;
  std::span<const float> bar_shots_;
  Coord reach_;
  Coord max_shot_;
  Coord min_shot_;
  RectGrid grid_;
  std::vector<bool> is_support_;
  std::multimap<std::uint32_t, std::uint32_t> hanging_;  // the thin bars on each support
  std::map<std::pair<Point, std::uint64_t>, std::uint32_t> pieces_;
};

}  // namespace

std::vector<Fits> fit_patterns(const Figures& figures, std::span<const float> bar_shots,
                               std::span<const Pattern> patterns, Coord reach,
                               const RectCutter& cutter, const Poll& poll) {
  const std::vector<CharacterShot> character_shots =
      locate_patterns(figures, patterns, reach, poll);
  const Fitter fitter(figures, bar_shots, reach, cutter);
  std::vector<Fits> batches((character_shots.size() + kShotsInABatch - 1) / kShotsInABatch);
  tbb::parallel_for(std::size_t{0}, batches.size(), [&](std::size_t batch) {
    poll();
    Fits fits;
    const std::size_t end = std::min(character_shots.size(), (batch + 1) * kShotsInABatch);
    for (std::size_t i = batch * kShotsInABatch; i < end; ++i) {
      fitter.try_shot(character_shots[i], patterns[character_shots[i].pattern], fits);
    }
    batches[batch] = fits;  // a copy has no spare capacity
  });
  return batches;
}

}  // namespace eblow::osp::layout
