#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include "osp/rows/flow/flow_lp.hpp"
#include "osp/rows/pack/row_moves.hpp"
#include "osp/search/tempering.hpp"

namespace eblow::osp::rows {

// Items sorted by one of their lengths.
class LevelIndex {
 public:
  LevelIndex(const Problem& problem, std::span<const Item> items,
             const std::function<Length(const Box&)>& level);

  // One of like length, the closer the likelier.
  Item near(Item item, Random& random) const;

 private:
  std::vector<Item> sorted_;
  IndexedVector<Item, int> rank_;
};

// A quantity that moves geometrically over a schedule.
struct Ramp {
  double first = 1;
  double last = 1;
  double at(double progress) const { return first * std::pow(last / first, progress); }
};

// What all replicas of one anneal share. Lengths are in ticks.
struct AnnealingSetting {
  AnnealingSetting(const StencilRows& rows, std::vector<Item> swappable, Prices lp_prices);

  std::vector<Item> marginal;  // may come and go; with none, the items are fixed
  Prices prices;
  std::vector<Item> in_play;
  LevelIndex by_exit;
  LevelIndex by_entry;
  LevelIndex marginal_by_core;
  double mean_core = 0;
  double resolution = 0;  // the least difference in length that moves commonly offer
  Ramp softness;          // see LengthCost
  Ramp firmness{0.75, 0.75};
  Ramp overflow_slope;
};

// One replica. Its energy is the rows' LengthCost, and the shots at the LP's price of length.
// With fixed items it rests as soon as its rows fit. With swaps, a row that stays too long pays a
// rising surcharge, until it passes its overflow on to rows that can mend it.
class alignas(64) RowAnnealer {
 public:
  // Keeps a reference to the setting.
  RowAnnealer(const AnnealingSetting& setting, StencilRows rows, Shots shots_to_beat)
      : setting_(&setting),
        rows_(std::move(rows)),
        overflowing_epochs_(rows_.frame().row_count),
        shots_to_beat_(shots_to_beat) {}

  void anneal(std::int64_t steps, const Heat& heat, Random& random);
  double energy() const;

  const StencilRows& rows() const { return rows_; }
  // The best legal arrangement that swaps have passed since the last call, if any.
  std::optional<Arrangement> take_find() { return std::exchange(find_, std::nullopt); }

 private:
  void reorder_row(Random& random);
  void try_stretch_exchange(double tolerance, Random& random);
  void try_trade(double tolerance, Random& random);
  void try_swap(double tolerance, Random& random);

  Item first_item(Random& random);
  StencilRow any_row(Random& random) const;
  double shots_cost(std::optional<Item> leaving, std::optional<Item> coming) const;
  double length_change(const Replacement& replacement) const;
  double surcharge_change(const Replacement& replacement) const;
  bool is_stuck(StencilRow row) const;
  void count_overflows(double progress);
  void keep_if_best();

  const AnnealingSetting* setting_;
  StencilRows rows_;
  StencilRow troubled_row_{0};
  IndexedVector<StencilRow, int> overflowing_epochs_;  // less those in which it has fitted since
  LengthCost cost_;
  double balance_weight_ = 0;
  Shots shots_to_beat_;
  std::optional<Arrangement> find_;
};

}  // namespace eblow::osp::rows
