#pragma once

#include <vector>

#include "lp/solver.hpp"
#include "osp/search/search.hpp"

// The LP that adds knapsack rows to the region model in place of the geometry:
//
//   sum of u_i v_i a_i <= 1     for each pair of line shares in use (see line_shares.hpp)
namespace eblow::osp::free {

// Adds rows while the LP's choice violates one, and raises the bound to what its duals prove. If
// the required items alone violate a row, that proves the table impossible.
void bound_by_area(Search& search);

// The LP with the rows that this adds.
lp::Model area_model(const Problem& problem);

// What the LP would choose if cores filled a given share of the stencil, and at which prices.
struct AreaPrices {
  std::vector<double> region_weights;  // all positive; they add up to 1
  // All items: the required ones, then the LP's choice, then the rest, each by falling density.
  std::vector<Item> ranking;
  IndexedVector<Item, double> profits;  // savings, weighted by region
  std::vector<Item> by_profit;          // all items, the required ones first
  double density = 0;                   // profit per square tick of the last item that fits
  double core_area = 0;                 // the mean over the items that fit
  std::size_t fitting = 0;              // how many of the ranking fit
};

// At the deadline they are incomplete, and of no use.
AreaPrices price_area(const Search& search, double fill);

}  // namespace eblow::osp::free
