#include "osp/free/pair/pair_annealer.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>

namespace eblow::osp::free {
namespace {

// Longer epochs cost fewer meetings of the threads, and answer a stop later.
constexpr std::size_t kBlocksPerEpoch = 100'000;
// The items that come and go are the least valuable, but the very least may be an outlier.
constexpr double kMarginalQuantile = 0.1;

// Another position, as likely to be next door as to be far away.
std::size_t position_near(std::size_t position, std::size_t count, Random& random) {
  const std::size_t reach = std::size_t{1} << random.below(std::bit_width(count) + 1);
  const std::size_t distance = (1 + random.below(reach)) % count;
  return (position + (random.below(2) == 0 ? distance : count - distance)) % count;
}

void move_to(std::vector<BlockId>& order, std::size_t from, std::size_t to) {
  const BlockId moved = order[from];
  order.erase(order.begin() + static_cast<std::ptrdiff_t>(from));
  order.insert(order.begin() + static_cast<std::ptrdiff_t>(to), moved);
}

std::size_t position_in(const std::vector<BlockId>& order, BlockId id) {
  return std::ranges::find(order, id) - order.begin();
}

// What one of the less profitable placed blocks saves in a region.
double marginal_saving(const Problem& problem, const Blocks& blocks, const SequencePair& pair) {
  Corners corners;
  PairPacker(blocks, problem.stencil()).pack(pair, corners);
  std::vector<double> savings;
  for (const BlockId id : blocks.ids()) {
    double saving = 0;
    for (const Placed& member : blocks[id].members) {
      saving += problem.total_saving(member.item).to_double();
    }
    if (corners[id] && saving > 0) savings.push_back(saving);
  }
  if (savings.empty()) return 1;
  std::ranges::sort(savings);
  return savings[static_cast<std::size_t>(kMarginalQuantile *
                                          static_cast<double>(savings.size()))] /
         static_cast<double>(problem.region_count());
}

}  // namespace

PairAnnealer::PairAnnealer(const Problem& problem, const Blocks& blocks, SequencePair pair,
                           PairObjective objective)
    : problem_(&problem),
      blocks_(&blocks),
      objective_(objective),
      packer_(blocks, problem.stencil()),
      missing_penalty_(problem.shots({}).to_double() + 1),
      corners_(blocks.size()),
      shots_(problem.vsb_shots()),
      trial_pair_(std::move(pair)),
      lowest_energy_(std::numeric_limits<double>::infinity()) {
  accept_trial(evaluate_trial());
}

void PairAnnealer::anneal(std::int64_t steps, const Heat& heat, Random& random) {
  for (std::int64_t step = 0; step < steps; ++step) {
    trial_pair_ = pair_;
    perturb(random);
    const double energy = evaluate_trial();
    if (energy - energy_ <= heat.tolerance(random)) accept_trial(energy);
  }
}

void PairAnnealer::perturb(Random& random) {
  const bool leads_with_first = random.below(2) == 0;
  std::vector<BlockId>& leading = leads_with_first ? trial_pair_.first : trial_pair_.second;
  std::vector<BlockId>& other = leads_with_first ? trial_pair_.second : trial_pair_.first;
  const std::size_t count = leading.size();
  const std::size_t from = random.below(count);
  const std::size_t to = position_near(from, count, random);
  const std::size_t other_from = position_in(other, leading[from]);
  const std::size_t other_to = position_in(other, leading[to]);

  switch (random.below(6)) {
    case 0:  // in one order only, which changes the directions between blocks
      std::swap(leading[from], leading[to]);
      break;
    case 1:
      move_to(leading, from, to);
      break;
    case 2:  // next to the other block
      move_to(leading, from, to);
      move_to(other, other_from, std::min(count - 1, other_to + random.below(2)));
      break;
    default:  // the two blocks exchange places
      std::swap(leading[from], leading[to]);
      std::swap(other[other_from], other[other_to]);
  }
}

double PairAnnealer::evaluate_trial() {
  packer_.pack(trial_pair_, trial_corners_);
  trial_shots_ = shots_;
  double penalty = 0;
  for (const BlockId id : blocks_->ids()) {
    const Block& block = (*blocks_)[id];
    const bool is_placed = trial_corners_[id].has_value();
    if (block.is_required && !is_placed) penalty += missing_penalty_;
    if (is_placed == corners_[id].has_value()) continue;
    for (const Placed& member : block.members) {
      const std::span<const Shots> saved = problem_->savings(member.item);
      for (std::size_t region = 0; region < saved.size(); ++region) {
        trial_shots_[region] += is_placed ? -saved[region] : saved[region];
      }
    }
  }
  if (objective_ == PairObjective::slowest_region) {
    return penalty + std::ranges::max(trial_shots_).to_double();
  }
  double sum = 0;
  for (const Shots shots : trial_shots_) sum += shots.to_double();
  return penalty + sum / static_cast<double>(trial_shots_.size());
}

void PairAnnealer::accept_trial(double energy) {
  std::swap(pair_, trial_pair_);
  std::swap(corners_, trial_corners_);
  std::swap(shots_, trial_shots_);
  energy_ = energy;
  if (energy < lowest_energy_) {
    lowest_energy_ = energy;
    best_corners_ = corners_;
  }
}

Arrangement PairAnnealer::arrangement_of(const Corners& corners) const {
  Arrangement arrangement;
  for (const BlockId id : corners.ids()) {
    const std::optional<Point>& corner = corners[id];
    if (!corner) continue;
    for (const Placed& member : (*blocks_)[id].members) {
      arrangement.push_back({member.item, corner->x + member.x, corner->y + member.y});
    }
  }
  return arrangement;
}

void anneal_pair(Search& search, const Blocks& blocks, const SequencePair& start,
                 const PairSchedule& schedule) {
  const Problem& problem = search.problem();
  std::vector<PairAnnealer> replicas(search.options().replicas,
                                     PairAnnealer(problem, blocks, start, schedule.objective));
  double offered_energy = std::numeric_limits<double>::infinity();
  const auto offer_improvements = [&](double) {
    for (const PairAnnealer& replica : replicas) {
      if (replica.lowest_energy() >= offered_energy) continue;
      offered_energy = replica.lowest_energy();
      search.offer(replica.best_arrangement());
    }
  };
  offer_improvements(0);

  const double unit = marginal_saving(problem, blocks, start);
  temper(search, replicas,
         {.hot = schedule.hot * unit,
          .cold = schedule.cold * unit,
          .steps = schedule.blocks_packed / static_cast<double>(blocks.size()),
          .time_share = schedule.time_share,
          .epoch_steps = static_cast<std::int64_t>(kBlocksPerEpoch / blocks.size() + 1),
          .coupling = schedule.coupling},
         offer_improvements);
}

}  // namespace eblow::osp::free
