#include "osp/rows/paper/home_rows.hpp"

#include <numeric>

#include "osp/rows/core/insertion.hpp"
#include "osp/rows/paper/assignment.hpp"
#include "osp/rows/paper/paper_order.hpp"

namespace eblow::osp::rows {
namespace {

// Many rows at a time offer many ends to match. One at a time keeps like blanks together, which is
// best where left and right blanks are equal.
constexpr std::array kOpenRowCounts{1, 8, 64};

// The items that would fill the rows if profit per length alone decided.
IndexedVector<Item, bool> likely_choice(const StencilRows& rows,
                                        const IndexedVector<Item, double>& profits) {
  IndexedVector<Item, bool> likely(profits.size());
  for (const Item item : densest_left_off(rows, profits, rows.total_room())) likely[item] = true;
  return likely;
}

// Gives the open rows one item each at a time. A row is closed once it has its share of the items,
// and the next one opens.
class HomeDealer {
 public:
  HomeDealer(const StencilRows& rows, const IndexedVector<Item, bool>& likely, int open_count)
      : problem_(rows.problem()), open_count_(open_count) {
    homes_.row.resize(problem_.size());
    homes_.is_matched = likely;
    double cores = 0;
    for (const Item item : problem_.items()) {
      if (likely[item]) cores += core_width(problem_.box(item));
    }
    const double share = cores / std::max(1.0, rows.total_room());
    for (const StencilRow row : rows.ids()) {
      hands_.push_back({.refiner = RowRefiner(problem_, rows[row], 1),
                        .lacking = share * rows.room(row).to_double(),
                        .charged = rows[row].length()});
    }
    open_more_rows();
  }

  // Items come by falling blank.
  void take(Item item) {
    homes_.row[item] = open_[index(item) % open_.size()];
    if (!homes_.is_matched[item]) return;
    waiting_.push_back(item);
    if (waiting_.size() >= open_.size()) deal_waiting();
  }

  HomeRows finish() && {
    deal_waiting();
    for (const Hand& hand : hands_) homes_.overhead.push_back(hand.refiner.length() - hand.charged);
    return std::move(homes_);
  }

 private:
  struct Hand {
    RowRefiner refiner;
    double lacking = 0;  // of its share of the cores
    Length charged;
  };

  void deal_waiting() {
    std::vector<std::vector<double>> mismatches;
    for (const Item item : waiting_) {
      std::vector<double>& line = mismatches.emplace_back();
      for (const StencilRow row : open_) {
        line.push_back((hands_[row].refiner.inner_length_with(item) - hands_[row].refiner.length())
                           .to_double());
      }
    }
    const std::vector<int> places = cheapest_matching(mismatches);
    for (std::size_t i = 0; i < waiting_.size(); ++i) give(waiting_[i], open_[places[i]]);
    waiting_.clear();
    open_more_rows();
  }

  void give(Item item, StencilRow row) {
    Hand& hand = hands_[row];
    homes_.row[item] = row;
    hand.refiner.add(item);
    hand.charged += symmetric_width(problem_, item);
    last_core_ = core_width(problem_.box(item));
    hand.lacking -= last_core_;
  }

  // The last rows to be open stay so, for the items that rounding has left over.
  void open_more_rows() {
    const auto is_served = [&](StencilRow row) { return hands_[row].lacking < last_core_ / 2; };
    std::vector<StencilRow> open = open_;
    std::erase_if(open, is_served);
    for (; std::ssize(open) < open_count_ && opened_ < std::ssize(hands_); ++opened_) {
      if (!is_served(StencilRow{opened_})) open.push_back(StencilRow{opened_});
    }
    if (!open.empty()) open_ = std::move(open);
  }

  const Problem& problem_;
  int open_count_;
  IndexedVector<StencilRow, Hand> hands_;
  std::vector<StencilRow> open_{StencilRow{0}};
  int opened_ = 1;
  std::vector<Item> waiting_;
  double last_core_ = 0;
  HomeRows homes_;
};

Length total_overhead(const HomeRows& homes) {
  return std::accumulate(homes.overhead.begin(), homes.overhead.end(), Length{});
}

}  // namespace

std::vector<Item> densest_left_off(const StencilRows& rows,
                                   const IndexedVector<Item, double>& profits, double room,
                                   std::size_t at_least) {
  std::vector<Item> items;
  for (const Item item : rank_by_density(rows.problem(), profits)) {
    if (room <= 0 && items.size() >= at_least) break;
    if (rows.holds(item)) continue;
    items.push_back(item);
    room -= core_width(rows.problem().box(item));
  }
  return items;
}

std::optional<HomeRows> find_home_rows(const Search& search, const StencilRows& rows,
                                       const IndexedVector<Item, double>& profits) {
  const IndexedVector<Item, bool> likely = likely_choice(rows, profits);
  if (search.should_stop()) return std::nullopt;
  const std::vector<Item> order =
      by_falling_blank(rows.problem(), rows.problem().items().to_vector());
  std::optional<HomeRows> best;
  for (const int open_count : kOpenRowCounts) {
    HomeDealer dealer(rows, likely, open_count);
    for (const Item item : order) {
      if (search.should_stop()) return std::nullopt;
      if (!rows.holds(item)) dealer.take(item);
    }
    HomeRows homes = std::move(dealer).finish();
    if (!best || total_overhead(homes) < total_overhead(*best)) best = std::move(homes);
  }
  return best;
}

}  // namespace eblow::osp::rows
