#include "osp/rows/best/balancing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "osp/search/tempering.hpp"

namespace eblow::osp::rows {
namespace {

// In the walk's scale. Hotter explores more choices; colder ends nearer to the best of one.
constexpr double kHot = 0.55;
constexpr double kCold = 0.33;
// The penalty on imbalance adapts to this rate: a lower one keeps the regions more even.
constexpr double kAcceptanceRate = 0.007;
// Length trades against shots at the LP's price, so without this it would drift from its target.
constexpr double kLeastLengthWeight = 0.1;
constexpr int kMostEvenBands = 160;

// The LP's bands are fine only where its own optimum needs that. Other selections need it
// elsewhere.
LevelBands evenly_fine(const LevelBands& bands) {
  return bands.split(
      std::vector<int>(bands.size(), std::max(1, kMostEvenBands / std::max(1, bands.size()))));
}

}  // namespace

const Selection* Front::best_within(double length) const {
  const auto longer = std::ranges::upper_bound(selections_, length, {}, &Selection::length);
  return longer == selections_.begin() ? nullptr : &*(longer - 1);
}

bool Front::admits(double length, Shots shots) const {
  const Selection* rival = best_within(length);
  return rival == nullptr || shots < rival->shots;
}

void Front::add(const Selection& selection) {
  if (!admits(selection.length, selection.shots)) return;
  std::erase_if(selections_, [&](const Selection& other) {
    return other.length >= selection.length && other.shots >= selection.shots;
  });
  selections_.insert(
      std::ranges::upper_bound(selections_, selection.length, {}, &Selection::length), selection);
}

class alignas(64) Balancer::Replica {
 public:
  Replica(const Balancer& balancer, const std::vector<bool>& start, double target_length)
      : balancer_(&balancer),
        target_length_(target_length),
        profile_(balancer.profile_of_always_),
        chosen_(start.size()),
        region_shots_(balancer.problem_.region_shots(balancer.always_)),
        front_(balancer.front_) {
    const std::vector<double>& weights = balancer.relaxation_.prices.regions;
    for (std::size_t region = 0; region < weights.size(); ++region) {
      mean_shots_ += weights[region] * region_shots_[region].to_double();
    }
    for (std::size_t number = 0; number < start.size(); ++number) {
      if (!start[number]) continue;
      profile_.add(balancer.core_[number].flow);
      flip(number);
    }
    settle(profile_.least_length(), std::ranges::max(region_shots_));
  }

  void anneal(std::int64_t steps, const Heat& heat, Random& random) {
    const auto core_size = static_cast<double>(chosen_.size());
    // Items of little regret are drawn most.
    const auto draw = [&] {
      const double uniform = random.uniform();
      return static_cast<std::size_t>(uniform * uniform * core_size);
    };
    std::int64_t accepted = 0;
    for (std::int64_t step = 0; step < steps; ++step) {
      const std::size_t first = draw();
      const std::size_t second = draw();
      accepted += try_flips(first, second, energy_ + heat.tolerance(random));
    }
    const double rate = static_cast<double>(accepted) / static_cast<double>(steps);
    imbalance_weight_ =
        std::clamp(imbalance_weight_ * (rate > kAcceptanceRate ? 1.05 : 0.95), 1e-4, 1.0);
    energy_ = energy(mean_shots_, std::ranges::max(region_shots_), length_);
  }

  double energy() const { return energy_; }

  const Front& front() const { return front_; }

 private:
  double energy(double mean_shots, Shots slowest, double length) const {
    const double price = balancer_->relaxation_.prices.length;
    const double excess = length - target_length_;
    return mean_shots + price * excess + imbalance_weight_ * (slowest.to_double() - mean_shots) +
           std::max(imbalance_weight_, kLeastLengthWeight) * price * std::abs(excess);
  }

  // Flips `first`, and `second` too if that makes it a swap. Cheap estimates refuse most moves.
  bool try_flips(std::size_t first, std::size_t second, double most_energy) {
    const CoreItem& a = balancer_->core_[first];
    const CoreItem& b = balancer_->core_[second];
    const int sign_a = chosen_[first] ? -1 : 1;
    const int sign_b = chosen_[first] == chosen_[second] ? 0 : -sign_a;
    const double mean_shots = mean_shots_ - sign_a * a.profit - sign_b * b.profit;
    const double about_length = length_ + sign_a * a.length + sign_b * b.length;
    if (energy(mean_shots, Shots(static_cast<std::int64_t>(mean_shots)), about_length) >
        most_energy) {
      return false;
    }

    const std::span<const Shots> saved_a = balancer_->problem_.savings(a.item);
    const std::span<const Shots> saved_b = balancer_->problem_.savings(b.item);
    Shots slowest;
    for (std::size_t region = 0; region < region_shots_.size(); ++region) {
      slowest = std::max(
          slowest, region_shots_[region] - saved_a[region] * sign_a - saved_b[region] * sign_b);
    }
    if (energy(mean_shots, slowest, about_length) > most_energy) return false;

    profile_.add(a.flow, sign_a);
    profile_.add(b.flow, sign_b);
    const double length = profile_.least_length();
    const RowFrame& frame = balancer_->frame_;
    if (energy(mean_shots, slowest, length) > most_energy ||
        (sign_a + sign_b > 0 && profile_.count() > double(frame.most_per_row) * frame.row_count)) {
      profile_.add(a.flow, -sign_a);
      profile_.add(b.flow, -sign_b);
      return false;
    }
    flip(first);
    if (sign_b != 0) flip(second);
    settle(length, slowest);
    return true;
  }

  void flip(std::size_t number) {
    const CoreItem& item = balancer_->core_[number];
    const int sign = chosen_[number] ? -1 : 1;
    chosen_[number] = !chosen_[number];
    mean_shots_ -= sign * item.profit;
    const std::span<const Shots> saved = balancer_->problem_.savings(item.item);
    for (std::size_t region = 0; region < saved.size(); ++region) {
      region_shots_[region] -= saved[region] * sign;
    }
  }

  void settle(double length, Shots slowest) {
    length_ = length;
    energy_ = energy(mean_shots_, slowest, length);
    if (front_.admits(length, slowest)) {
      front_.add({length, slowest, {chosen_.begin(), chosen_.end()}});
    }
  }

  const Balancer* balancer_;
  double target_length_;
  double imbalance_weight_ = 0.3;  // steered so that a steady share of the moves is accepted
  LevelProfile profile_;
  std::vector<std::uint8_t> chosen_;
  std::vector<Shots> region_shots_;
  double mean_shots_ = 0;  // weighted by the LP's prices
  double length_ = 0;
  double energy_ = 0;
  Front front_;
};

Balancer::Balancer(const Problem& problem, const RowFrame& frame, const Relaxation& relaxation)
    : problem_(problem),
      frame_(frame),
      relaxation_(relaxation),
      profile_of_always_(relaxation.bands, frame) {
  const OpenChoice core = relaxation.core(kCoreSize);
  const LevelBands bands = evenly_fine(relaxation.bands);
  always_ = core.chosen;
  profile_of_always_ = profile_of(problem, frame, bands, always_);

  LevelProfile at_optimum = profile_of_always_;
  for (const Item item : core.open) {
    at_optimum.add(bands.flow_item(problem.box(item)), relaxation.values[item]);
  }
  const IndexedVector<Item, double> profits = weighted_profits(problem, relaxation.prices.regions);
  for (const Item item : core.open) {
    const FlowItem flow = bands.flow_item(problem.box(item));
    at_optimum.add(flow, 1);
    const double with = at_optimum.least_length();
    at_optimum.add(flow, -2);
    const double without = at_optimum.least_length();
    at_optimum.add(flow, 1);
    core_.push_back({item, flow, (with - without) / 2, profits[item]});
  }
}

void Balancer::start_from(const std::vector<Item>& items) {
  IndexedVector<Item, bool> is_chosen(problem_.size());
  for (const Item item : items) is_chosen[item] = true;
  start_.clear();
  for (const CoreItem& one : core_) start_.push_back(is_chosen[one.item]);
  start_is_new_ = true;
  front_ = Replica(*this, start_, frame_.total_capacity()).front();
}

// At this temperature the regrets of the items in play add up to about the gap that is left.
double Balancer::temperature() const {
  double gap = lp::kInfinity;
  for (const Selection& known : front_.selections()) {
    const double unused = frame_.total_capacity() - known.length;
    gap = std::min(
        gap, known.shots.to_double() - relaxation_.prices.length * unused - relaxation_.bound);
  }
  gap = std::max(gap, 1.0);
  return gap / std::sqrt(1.0 + static_cast<double>(
                                   std::min(relaxation_.count_within(gap), 4 * core_.size())));
}

void Balancer::improve(Search& search, double length, double steps) {
  if (core_.empty()) return;
  const Selection* best =
      std::exchange(start_is_new_, false) ? nullptr : front_.best_within(length);
  std::vector replicas(search.options().replicas,
                       Replica(*this, best != nullptr ? best->chosen : start_, length));
  const double scale = temperature();
  temper(search, replicas,
         {.hot = scale * kHot,
          .cold = scale * kCold,
          .steps = steps,
          .time_share = std::nullopt,
          .epoch_steps = static_cast<std::int64_t>(
              std::clamp(steps * search.options().effort / 100, 1000.0, 100'000.0)),
          .coupling = Coupling::independent});
  for (const Replica& replica : replicas) {
    for (const Selection& selection : replica.front().selections()) front_.add(selection);
  }
}

std::vector<Item> Balancer::items(const Selection& selection) const {
  std::vector<Item> items = always_;
  for (std::size_t number = 0; number < core_.size(); ++number) {
    if (selection.chosen[number]) items.push_back(core_[number].item);
  }
  return items;
}

}  // namespace eblow::osp::rows
