#include "osp/rows/pack/row_annealing.hpp"

#include "osp/rows/core/interruption.hpp"
#include "osp/rows/pack/row_annealer.hpp"

namespace eblow::osp::rows {
namespace {

// The deadline is asked between epochs, and a step takes time in proportion to a row's length.
double longest_epoch(const RowFrame& frame) {
  // Longer epochs cost fewer meetings of the threads, and answer a stop later.
  constexpr double kMostSteps = 20'000;
  constexpr double kMostItemsMoved = 3e6;
  return std::clamp(kMostItemsMoved / frame.most_per_row, 1.0, kMostSteps);
}

Schedule make_schedule(const Search& search, const RowFrame& frame, Ramp temperature,
                       double steps) {
  // More epochs cool more smoothly, and cost more meetings of the threads.
  constexpr double kEpochs = 200;
  constexpr double kShortestEpoch = 50;

  return {.hot = temperature.first,
          .cold = temperature.last,
          .steps = steps,
          .time_share = std::nullopt,
          .epoch_steps = static_cast<std::int64_t>(
              std::min(std::max(steps * search.options().effort / kEpochs, kShortestEpoch),
                       longest_epoch(frame))),
          .coupling = Coupling::selection};
}

}  // namespace

// It starts cold, since dealt rows are short already, and soft, so that they even out for free.
StencilRows even_out(Search& search, const StencilRows& rows, double steps, Wall wall) {
  if (rows.fits()) return rows;
  abandon_if_interrupted(search.deadline());
  AnnealingSetting setting(rows, {}, {});
  abandon_if_interrupted(search.deadline());
  const double unit = setting.resolution;
  if (wall == Wall::soft) {
    setting.softness = {10 * setting.mean_core, 4 * unit};
    setting.overflow_slope = {1e-4, 1};
  } else {
    setting.softness = {3 * setting.mean_core, 20 * unit};
    setting.firmness.last = 0.04;
    setting.overflow_slope = {0.2, 3};
  }
  Schedule schedule = make_schedule(search, rows.frame(), {2.5 * unit, 0.65 * unit}, steps);

  std::vector replicas(search.options().replicas, RowAnnealer(setting, rows, Shots{}));
  schedule.is_solved = [&] {
    return std::ranges::any_of(replicas, [](const RowAnnealer& one) { return one.rows().fits(); });
  };
  temper(search, replicas, schedule);
  return std::ranges::min_element(
             replicas, {}, [](const RowAnnealer& one) { return one.rows().total_overflow(); })
      ->rows();
}

StencilRows stir(const StencilRows& rows, double steps, const Deadline& deadline, Random& random) {
  abandon_if_interrupted(deadline);
  AnnealingSetting setting(rows, {}, {});
  setting.softness = {60 * setting.mean_core, 60 * setting.mean_core};
  setting.overflow_slope = {1e-9, 1e-9};
  RowAnnealer annealer(setting, rows, Shots{});
  const Heat cold{.temperature = setting.resolution / 2};
  const double epoch = longest_epoch(rows.frame());
  for (; steps > 0 && !deadline.has_passed(); steps -= epoch) {
    annealer.anneal(static_cast<std::int64_t>(std::min(steps, epoch)), cold, random);
  }
  return annealer.rows();
}

// It stays cold, so that the rows keep their make-up. Overflow costs more than it saves from the
// start: an item too many, once spread over all rows, would never leave.
StencilRows anneal_with_swaps(Search& search, const StencilRows& rows,
                              const std::vector<Item>& marginal, const Prices& prices,
                              double steps) {
  abandon_if_interrupted(search.deadline());
  AnnealingSetting setting(rows, marginal, prices);
  abandon_if_interrupted(search.deadline());
  const Ramp temperature{2.5 * setting.resolution, setting.resolution};
  setting.softness = {0.11 * setting.mean_core, 0.013 * setting.mean_core};
  setting.firmness = {0.3, 0.13};
  setting.overflow_slope = {0.7, 15};

  std::vector replicas(search.options().replicas, RowAnnealer(setting, rows, search.best_shots()));
  temper(search, replicas, make_schedule(search, rows.frame(), temperature, steps), [&](double) {
    for (RowAnnealer& replica : replicas) {
      if (const std::optional<Arrangement> find = replica.take_find()) search.offer(*find);
    }
  });
  return std::ranges::min_element(replicas, {}, &RowAnnealer::energy)->rows();
}

}  // namespace eblow::osp::rows
