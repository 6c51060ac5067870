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

  // A pattern's bars may be cut otherwise than the layer's. So parts of one bar that make up a
  // rectangle become one part, or that whole bar.
  void join_parts(Fits::Fit& fit, Fits& fits) const {
    const auto own = std::span(fits.parts).subspan(fit.first_part);
    std::ranges::sort(own, {},
                      [](const Fits::Part& part) { return std::pair(part.bar, part.rect.low); });
    auto kept = own.begin();
    for (auto first = own.begin(), end = first; first != own.end(); first = end) {
      const std::uint32_t number = first->bar;
      const Rect& bar = figures_.bars[number];
      Rect all;
      Coord covered = 0;
      for (; end != own.end() && end->bar == number; ++end) {
        all.include(end->rect);
        covered += area_of(end->rect);
      }
      fit.worth += bar_shots_[number] * static_cast<float>(covered) /
                   (static_cast<float>(bar.width()) * static_cast<float>(bar.height()));
      if (covered < area_of(all)) {
        kept = kept == first ? end : std::copy(first, end, kept);
      } else if (all == bar) {
        fits.wholes.push_back(number);
      } else {
        *kept++ = {number, all};
      }
    }
    fits.parts.resize(fit.first_part + (kept - own.begin()));
  }

  bool is_scrap(const Fits::Part& part) const {
    const Rect& bar = figures_.bars[part.bar];
    const auto [breadth, length] = std::minmax({part.rect.width(), part.rect.height()});
    const bool is_broad = 8 * breadth > reach_ && 4 * length > reach_;
    const bool is_stretch =
        5 * length >= 3 * reach_ && breadth == std::min(bar.width(), bar.height());
    return !is_broad && !is_stretch;
  }

  // That is worth some scraps.
  bool takes_a_sliver(const Fits::Fit& fit, const Fits& fits) const {
    return fit.worth >= kSliverCost &&
           std::ranges::any_of(fits.wholes_of(fit), [&](std::uint32_t bar) {
             return bar < bar_shots_.size() && bar_shots_[bar] >= kSliverCost &&
                    harm_.is_thin(figures_.bars[bar]);
           });
  }

  bool is_tidy(const Fits::Fit& fit, const Fits& fits) const {
    if (fit.whole_count >= kWholesForAnyParts || takes_a_sliver(fit, fits)) return true;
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
