#pragma once

#include <optional>
#include <vector>

#include "lp/solver.hpp"
#include "osp/search/problem.hpp"

namespace eblow::osp::free {

using PerItem = IndexedVector<Item, double>;

// The sum of areas[i] a_i is at most the capacity. Both are shares of the stencil.
struct Knapsack {
  PerItem areas;
  double capacity = 1;
};

// The region model (see region_model.hpp) with knapsack rows.
//
// In a large table a column stands for a group of items, so that no step takes long. Groups start
// as ranges of density, and are split between solves into the items that the duals want and those
// that they do not. Once none splits, the optimum is that of the whole LP.
class AreaLp {
 public:
  struct Answer {
    bool is_optimal = false;
    double bound = 0;                      // what the duals prove, also if it is not optimal
    std::vector<double> region_weights{};  // the duals; they add up to at most 1
    std::vector<double> area_prices{};     // of each knapsack's whole stencil, in shots
    PerItem choice{};
  };

  // More are grouped, since building their LP would delay an interrupt.
  static constexpr std::size_t kMostSingleItems = 30'000;

  // Keeps a reference to the problem.
  AreaLp(const Problem& problem, Knapsack first, std::size_t most_single_items = kMostSingleItems);

  void add(Knapsack knapsack);
  void set_first_capacity(double capacity);
  Answer solve(const lp::Options& options);

  // With a column for each item.
  lp::Model whole_model() const;

 private:
  void build();
  lp::Row row_of(std::size_t knapsack) const;
  void add_row(const Knapsack& knapsack);
  Answer read(const lp::Solution& solution) const;
  // Sets the answer's bound, and returns what each item earns beyond its price.
  PerItem price_items(Answer& answer) const;
  bool split_groups(const PerItem& surpluses);

  const Problem& problem_;
  double area_scale_;  // brings an item's area to about 1, which suits the solver's tolerances
  std::vector<Knapsack> knapsacks_;
  IndexedVector<Item, lp::Col> group_of_;
  std::size_t groups_ = 0;
  std::optional<lp::Solver> solver_;
};

}  // namespace eblow::osp::free
