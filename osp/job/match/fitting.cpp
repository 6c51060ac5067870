#include "osp/job/match/fitting.hpp"

#include <tbb/parallel_for.h>

#include <map>

#include "osp/geometry/rect_grid.hpp"
#include "osp/job/match/harm.hpp"

namespace eblow::osp::layout {
namespace {

constexpr std::size_t kShotsInABatch = 4096;  // a task of some milliseconds
constexpr float kLeastWorth = 1.05F;          // a character shot must save something
// A simple pattern may lie on larger shapes by chance, and would leave scraps of them. So one with
// few whole bars needs two of those for each part that is neither broad nor most of a reach of a
// wire.
constexpr std::size_t kWholesForAnyParts = 3;
constexpr std::size_t kWholesPerScrap = 2;

class Fitter {
 public:
  Fitter(const Figures& figures, std::span<const float> bar_shots, Coord reach,
         const RectCutter& cutter)
      : figures_(figures),
        bar_shots_(bar_shots),
        reach_(reach),
        grid_(figures.bars),
        harm_(figures.bars, grid_, bar_shots, cutter) {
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
        fit.surcharge = harm_.of(fits.wholes_of(fit), fits.parts_of(fit));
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

  bool is_tidy(const Fits::Fit& fit, const Fits& fits) const {
    if (fit.whole_count >= kWholesForAnyParts) return true;
    const std::size_t scraps = std::ranges::count_if(
        fits.parts_of(fit), [&](const Fits::Part& part) { return is_scrap(part); });
    return kWholesPerScrap * scraps <= fit.whole_count;
  }

  const Figures& figures_;
  std::span<const float> bar_shots_;
  Coord reach_;
  RectGrid grid_;
  Harm harm_;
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
