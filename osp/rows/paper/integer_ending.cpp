#include "osp/rows/paper/integer_ending.hpp"

#include <map>

#include "osp/rows/core/insertion.hpp"

namespace eblow::osp::rows {
namespace {

// Larger programs choose better, and take much longer.
constexpr std::size_t kRowsPerProgram = 64;
// The program sees enough items to fill the room so many times.
constexpr double kSupply = 2;
constexpr std::size_t kMostItemsPerRow = 16;
constexpr std::size_t kOffersPerItem = 3;
constexpr std::size_t kOffersPerRow = 12;
constexpr int kNodesPerRow = 100;
constexpr double kWhole = 1e-6;

// The variable a_ij.
struct Offer {
  Item item{};
  StencilRow row{};
  int joint = 0;
  Length added{};
};

// Each item's best rows, and each row's best items: those that add least beyond their core.
std::vector<Offer> best_offers(const StencilRows& rows, std::span<const StencilRow> open_rows,
                               std::span<const Item> ranking) {
  const Problem& problem = rows.problem();
  double supply = 0;
  for (const StencilRow row : open_rows) supply += kSupply * rows.room(row).to_double();
  std::vector<Offer> offers;
  std::size_t item_count = 0;
  for (const Item item : ranking) {
    if (rows.holds(item)) continue;
    if (supply <= 0 || ++item_count > kMostItemsPerRow * open_rows.size()) break;
    supply -= core_width(problem.box(item));
    for (const StencilRow row : open_rows) {
      if (const std::optional<Insertion> at = fitting_insertion(rows, row, item)) {
        offers.push_back({item, row, at->joint, at->length - rows[row].length()});
      }
    }
  }
  std::ranges::stable_sort(offers, {}, [&](const Offer& offer) {
    return offer.added.to_double() - core_width(problem.box(offer.item));
  });
  std::map<Item, std::size_t> of_item;
  std::map<StencilRow, std::size_t> of_row;
  std::vector<Offer> best;
  for (const Offer& offer : offers) {
    if (of_item[offer.item] >= kOffersPerItem && of_row[offer.row] >= kOffersPerRow) continue;
    ++of_item[offer.item];
    ++of_row[offer.row];
    best.push_back(offer);
  }
  return best;
}

// Column k is offers[k].
lp::Model ending_model(const StencilRows& rows, const std::vector<Offer>& offers,
                       const IndexedVector<Item, double>& profits) {
  const double scale = rows.frame().most_per_row / rows.frame().capacity.to_double();
  lp::Model model;
  model.set_sense(lp::Sense::maximize);
  const auto constraint = [&](auto& known, auto key, double limit) {
    const auto [entry, is_new] = known.try_emplace(key);
    if (is_new) entry->second = model.add_row({-lp::kInfinity, limit});
    return entry->second;
  };
  std::map<StencilRow, lp::Row> rooms;
  std::map<Item, lp::Row> items;
  std::map<std::pair<StencilRow, int>, lp::Row> joints;
  for (const Offer& offer : offers) {
    model.add_column(profits[offer.item], {0, 1},
                     {{constraint(rooms, offer.row, rows.room(offer.row).to_double() * scale),
                       offer.added.to_double() * scale},
                      {constraint(items, offer.item, 1), 1},
                      {constraint(joints, std::pair(offer.row, offer.joint), 1), 1}});
  }
  return model;
}

// Depth-first branch and bound on some columns of an LP, which it leaves as it found it.
class ColumnRounder {
 public:
  ColumnRounder(const Search& search, lp::Solver& solver, const std::vector<lp::Col>& columns)
      : search_(search), solver_(solver), columns_(columns) {}

  // Those at 1 in the best solution found that has them all whole.
  std::vector<lp::Col> best_choice() && {
    explore();
    return std::move(best_);
  }

 private:
  void explore() {
    if (++nodes_ > kNodesPerRow) return;
    const lp::Solution& solution = solver_.solve(search_.lp_options());
    if (solution.status != lp::Status::optimal || solution.objective <= best_profit_) return;
    std::vector<lp::Col> whole;
    std::optional<lp::Col> largest_fraction;
    for (const lp::Col column : columns_) {
      const double value = solution.values[column];
      if (value >= 1 - kWhole) {
        whole.push_back(column);
      } else if (value > (largest_fraction ? solution.values[*largest_fraction] : kWhole)) {
        largest_fraction = column;
      }
    }
    if (!largest_fraction) {
      best_profit_ = solution.objective;
      best_ = std::move(whole);
      return;
    }
    for (const double value : {1.0, 0.0}) {
      solver_.set_bounds(*largest_fraction, {value, value});
      explore();
    }
    solver_.set_bounds(*largest_fraction, {0, 1});
  }

  const Search& search_;
  lp::Solver& solver_;
  const std::vector<lp::Col>& columns_;
  int nodes_ = 0;
  double best_profit_ = -lp::kInfinity;
  std::vector<lp::Col> best_;
};

void fill_rows(Search& search, StencilRows& rows, std::span<const StencilRow> open_rows,
               std::span<const Item> ranking, const IndexedVector<Item, double>& profits) {
  const std::vector<Offer> offers = best_offers(rows, open_rows, ranking);
  const auto offer = [&](lp::Col column) -> const Offer& { return offers[index(column)]; };
  lp::Solver solver(ending_model(rows, offers, profits));
  for (const StencilRow row : open_rows) {
    std::vector<lp::Col> columns = solver.model().columns().to_vector();
    std::erase_if(columns, [&](lp::Col column) { return offer(column).row != row; });
    if (columns.empty() || search.should_stop()) continue;
    std::vector<lp::Col> chosen = ColumnRounder(search, solver, columns).best_choice();
    for (const lp::Col column : columns) solver.set_bounds(column, {0, 0});
    // From the right, so that the other joints keep their numbers.
    std::ranges::sort(chosen, std::greater{}, [&](lp::Col column) { return offer(column).joint; });
    for (const lp::Col column : chosen) {
      if (offer(column).added > rows.room(row)) continue;  // by the LP's tolerance
      solver.set_bounds(column, {1, 1});
      rows.insert(row, offer(column).joint, offer(column).item);
    }
    search.heartbeat();
  }
}

}  // namespace

void fill_by_integer_program(Search& search, StencilRows& rows) {
  if (search.should_stop()) return;
  const IndexedVector<Item, double> profits = paper_profits(rows.problem(), rows.region_shots());
  const std::vector<Item> ranking = rank_by_density(rows.problem(), profits);
  for (const std::vector<StencilRow>& block : rows.blocks(kRowsPerProgram)) {
    if (!search.should_stop()) fill_rows(search, rows, block, ranking, profits);
  }
}

}  // namespace eblow::osp::rows
