#include "osp/design/learn/area_characters.hpp"

#include <queue>

#include "osp/design/learn/area_demands.hpp"
#include "osp/design/learn/sample.hpp"

namespace eblow::osp::design {
namespace {

using periodic::Filling;
using periodic::Imprint;

// The stencil is taken to be worth this share of the shots outside the periodic areas. It is low,
// since the planner has the last word.
constexpr double kWorthToTheRest = 0.01;
// So many fillings of one motif may get characters of their own. The rest are known by a sample.
constexpr std::size_t kMostOwnFillings = 400;
constexpr std::size_t kSampledFillings = 24;

// The choice of characters for one demand.
class BlockChoice {
 public:
  struct Offer {
    Filling filling{};
    std::vector<std::size_t> blocks{};  // that it is made for; none for a small block
    Point size{};                       // on the layout's grid
  };

  explicit BlockChoice(const AreaDemand& demand) : demand_(demand) {
    std::vector<Block> all;
    all.reserve(demand.blocks.size());
    for (const auto& [filling, count] : demand.blocks) all.push_back({&filling, count});
    std::ranges::stable_sort(all, std::greater(), [](const Block& block) {
      return block.count * static_cast<double>(block.filling->spots.size());
    });
    for (const auto& [i, weight] :
         periodic::spread_over(all.size(), kMostOwnFillings, kSampledFillings))
      blocks_.push_back({all[i].filling, all[i].count * weight});
    make_offers();
  }

  const std::vector<Offer>& offers() const { return offers_; }
  const std::vector<std::size_t>& taken() const { return taken_; }
  Figures figures_of(std::size_t offer) const {
    return periodic::figures_of(*demand_.framing, offers_[offer].filling.spots);
  }

  // Beyond what has been taken.
  double saving_of(std::size_t offer) {
    std::vector<std::pair<std::size_t, double>> judged;
    for (const std::size_t block : offers_[offer].blocks) judged.emplace_back(block, 1);
    if (judged.empty())
      judged = periodic::spread_over(blocks_.size(), kSampledFillings, kSampledFillings);
    double saving = 0;
    for (const auto& [i, weight] : judged)
      saving += weight * blocks_[i].count * shots_of(blocks_[i]);
    const auto imprint = insert_imprint(offer);
    for (const auto& [i, weight] : judged) {
      const double shots = blocks_[i].shots <= 1 ? blocks_[i].shots
                                                 : static_cast<double>(cover_of(blocks_[i]).shots);
      saving -= weight * blocks_[i].count * shots;
    }
    imprints_.erase(imprint);
    return saving;
  }

  void take(std::size_t offer) {
    insert_imprint(offer);
    taken_.push_back(offer);
    for (Block& block : blocks_) block.is_stale = block.is_stale || block.shots > 1;
  }

  // Starts afresh. Returns the offers that were in use, those that wrote most first, with their
  // uses.
  std::vector<std::pair<std::size_t, double>> give_back() {
    std::map<std::size_t, double> uses;
    for (Block& block : blocks_) {
      for (const auto& use : cover_of(block).uses)
        uses[imprints_[use.imprint].pattern] += block.count;
      block.is_stale = true;
    }
    imprints_.clear();
    taken_.clear();
    std::vector<std::pair<std::size_t, double>> used(uses.begin(), uses.end());
    std::ranges::stable_sort(used, std::greater(), [&](const auto& one) {
      return one.second * static_cast<double>(offers_[one.first].filling.spots.size());
    });
    return used;
  }

  double shots() {
    double sum = 0;
    for (Block& block : blocks_) sum += block.count * shots_of(block);
    return sum;
  }

 private:
  struct Block {
    const Filling* filling;
    double count;
    double shots = 0;
    bool is_stale = true;
  };

  void make_offers() {
    std::map<Filling, std::vector<std::size_t>> wanted;
    Point largest;
    for (std::size_t i = 0; i < std::min(blocks_.size(), kMostOwnFillings); ++i) {
      for (Filling& filling : demand_.dealing.deal(*blocks_[i].filling)) {
        std::vector<std::size_t>& blocks = wanted[std::move(filling)];
        if (blocks.empty() || blocks.back() != i) blocks.push_back(i);
      }
      const Point size = blocks_[i].filling->size;
      largest = {std::max(largest.x, size.x), std::max(largest.y, size.y)};
    }
    // Small blocks double from one to the next: squares, their halves, and rows and columns.
    for (Coord rows = 1; rows <= largest.y; rows *= 2) {
      for (Coord columns = 1; columns <= largest.x; columns *= 2) {
        const auto [shorter, longer] = std::minmax(rows, columns);
        if (shorter > 1 && longer > 2 * shorter) continue;
        for (Filling& filling :
             demand_.dealing.deal(full_filling(*demand_.framing, {columns, rows})))
          wanted[std::move(filling)].clear();
      }
    }
    for (auto& [filling, blocks] : wanted) {
      offers_.push_back({filling, std::move(blocks)});
      const Rect box = figures_of(offers_.size() - 1).bounds();
      offers_.back().size = box.high - box.low;
    }
  }

  std::vector<Imprint>::iterator insert_imprint(std::size_t offer) {
    const Filling& filling = offers_[offer].filling;
    const auto place =
        std::ranges::upper_bound(imprints_, filling.spots.size(), std::greater(),
                                 [](const Imprint& one) { return one.filling.spots.size(); });
    return imprints_.insert(place, {filling, static_cast<std::int32_t>(offer)});
  }

  periodic::BlockCover cover_of(const Block& block) const {
    return cover_block(*demand_.framing, *block.filling, imprints_, demand_.work->writer.max_shot);
  }

  double shots_of(Block& block) const {
    if (std::exchange(block.is_stale, false))
      block.shots = static_cast<double>(cover_of(block).shots);
    return block.shots;
  }

  const AreaDemand& demand_;
  std::vector<Block> blocks_;  // those that hold most first
  std::vector<Offer> offers_;
  std::vector<std::size_t> taken_;
  std::vector<Imprint> imprints_;  // of those, the largest first; `pattern` is the offer
};

double price_of_area(const std::vector<LayerWork>& layers, const StencilSpace& space) {
  double rest = 0;
  for (const LayerWork& work : layers) {
    double own = work.view.weight();
    for (const periodic::Area& area : work.survey->areas) own -= work.view.weigh(area.bounds);
    rest += std::max(own, 0.0);
  }
  return kWorthToTheRest * rest / space.capacity();
}

// Takes the offer that saves most for its area, again and again. Whenever the stencil is full,
// those that later ones have put out of use make room.
void take_greedily(const std::vector<AreaDemand>& demands, std::vector<BlockChoice>& choices,
                   const StencilSpace& space, double price, const Poll& poll) {
  const auto area_of = [&](std::size_t i, std::size_t offer) {
    const Point size = choices[i].offers()[offer].size * (demands[i].work->unit() / space.unit());
    return space.fits(size) ? space.area(size) : std::numeric_limits<double>::infinity();
  };
  const auto area_in_use = [&] {
    double area = 0;
    for (std::size_t i = 0; i < choices.size(); ++i) {
      for (const auto& [offer, uses] : choices[i].give_back()) {
        choices[i].take(offer);
        area += area_of(i, offer);
      }
    }
    return area;
  };
  // A saving mostly falls as others are taken, so an old figure serves as a bound.
  std::priority_queue<std::tuple<double, std::size_t, std::size_t>> queue;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    for (std::size_t offer = 0; offer < choices[i].offers().size(); ++offer)
      queue.emplace(std::numeric_limits<double>::infinity(), i, offer);
  }
  for (double area = 0; !queue.empty();) {
    poll();
    const auto [bound, i, offer] = queue.top();
    queue.pop();
    const double worth = choices[i].saving_of(offer) / area_of(i, offer);
    if (worth <= price) continue;
    if (!queue.empty() && worth < std::get<0>(queue.top())) {
      queue.emplace(worth, i, offer);
    } else if (is_makeable(choices[i].figures_of(offer), demands[i].work->writer)) {
      choices[i].take(offer);
      area += area_of(i, offer);
      if (area > space.capacity() && (area = area_in_use()) > space.capacity()) return;
    }
  }
}

void add_candidate(Candidate candidate, std::vector<Candidate>& candidates) {
  const auto same = std::ranges::find(candidates, candidate.pattern, &Candidate::pattern);
  if (same == candidates.end()) return candidates.push_back(std::move(candidate));
  same->uses += candidate.uses;
  std::ranges::transform(same->savings, candidate.savings, same->savings.begin(), std::plus());
}

}  // namespace

AreaCharacters choose_area_characters(const std::vector<LayerWork>& layers,
                                      const StencilSpace& space, const Poll& poll) {
  AreaCharacters chosen{.region_shots = std::vector<double>(layers.front().regions.size())};
  for (const LayerWork& work : layers) chosen.is_written.emplace_back(work.survey->forms.size());
  const std::vector<AreaDemand> demands = demands_of_areas(layers, space, poll);
  std::vector<BlockChoice> choices(demands.begin(), demands.end());
  take_greedily(demands, choices, space, price_of_area(layers, space), poll);

  for (std::size_t i = 0; i < demands.size(); ++i) {
    const AreaDemand& demand = demands[i];
    BlockChoice& choice = choices[i];
    if (choice.taken().empty()) continue;
    for (const auto& [offer, uses] : choice.give_back()) {
      poll();
      const Figures figures =
          refined(choice.figures_of(offer), demand.work->unit() / space.unit(), space.writer());
      Candidate candidate{make_pattern(figures, space.writer().max_shot), uses,
                          demand.region_shares};
      const double saving = std::max(choice.saving_of(offer), 1.0);
      for (double& share : candidate.savings) share *= saving;
      add_candidate(std::move(candidate), chosen.candidates);
      choice.take(offer);
    }
    const double shots = choice.shots();
    for (std::size_t region = 0; region < chosen.region_shots.size(); ++region)
      chosen.region_shots[region] += shots * demand.region_shares[region];
    for (const std::size_t form : demand.forms) chosen.is_written[demand.layer][form] = true;
  }
  return chosen;
}

}  // namespace eblow::osp::design
