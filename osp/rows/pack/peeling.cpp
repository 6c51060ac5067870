#include "osp/rows/pack/peeling.hpp"

#include <tbb/parallel_for.h>

#include "osp/rows/flow/level_profile.hpp"
#include "osp/rows/pack/row_annealing.hpp"

namespace eblow::osp::rows {
namespace {

// Of the rows, those that stay open: more leave the annealer more freedom, and more to do.
constexpr double kOpenShare = 0.22;
// More tell the waste more exactly, and slow each step.
constexpr int kWasteBands = 256;
// These trade the number of rounds against the steps that each gets.
constexpr double kStepsPerRoundAndItem = 5;
constexpr double kMostRounds = 400;
// Shares of the steps. The rest anneals the rows that stay open.
constexpr double kFirstStirShare = 0.15;
constexpr double kRoundsShare = 0.55;

// Rows are closed one by one, and each takes its waste out of the spare room: what the open rows
// have beyond the least length of their items.
class Peeler {
 public:
  Peeler(const StencilRows& dealt, const LevelBands& bands)
      : bands_(bands),
        open_(dealt),
        closed_(dealt.problem(), dealt.frame()),
        profile_(profile_of(dealt.problem(), dealt.frame(), bands, dealt.placed_items())),
        open_count_(dealt.frame().row_count) {}

  void peel(const Search& search, double steps, Random random) {
    const int rows_to_keep = std::max(kLeastOpenRows, static_cast<int>(kOpenShare * open_count_));
    const double rounds =
        std::min(kMostRounds, kRoundsShare * steps / kStepsPerRoundAndItem / profile_.count());
    open_ = stir(open_, kFirstStirShare * steps, search.deadline(), random);
    for (int round = 0; round < rounds && open_count_ > rows_to_keep; ++round) {
      if (open_.fits() || search.should_stop()) return;
      // Late rounds take more waste, as a share of what an open row has to spare.
      const double lateness = round / rounds;
      close_rows((0.25 + 0.6 * lateness * lateness) * spare_per_row());
      open_ = stir(open_, kRoundsShare * steps / std::max(1.0, rounds), search.deadline(), random);
    }
  }

  const StencilRows& open_rows() const { return open_; }
  double spare_per_row() const { return spare_room() / open_count_; }

  // The closed rows, and these in place of the open ones.
  StencilRows joined_with(const StencilRows& open) const {
    StencilRows all = closed_;
    for (const StencilRow row : open.ids()) all.assign(row, open[row].items());
    return all;
  }

 private:
  double spare_room() const {
    return open_.frame().capacity.to_double() * open_count_ - profile_.least_length();
  }

  void count_in(const RowPacking& row, int sign) {
    open_count_ += sign;
    profile_.set_row_count(open_count_);
    for (const Item item : row.items())
      profile_.add(bands_.flow_item(open_.problem().box(item)), sign);
  }

  bool try_close(const RowPacking& row, double most_waste) {
    const double room = (open_.frame().capacity - row.length()).to_double();
    if (room < 0 || room > most_waste || open_count_ == 1) return false;
    const double spare_before = spare_room();
    count_in(row, -1);
    if (spare_before - spare_room() > most_waste) {
      count_in(row, 1);
      return false;
    }
    closed_.assign(StencilRow{open_count_}, row.items());
    return true;
  }

  void close_rows(double most_waste) {
    std::vector<StencilRow> staying;
    for (const StencilRow row : open_.ids()) {
      if (!try_close(open_[row], most_waste)) staying.push_back(row);
    }
    open_ = open_.part(staying);
  }

  const LevelBands& bands_;
  StencilRows open_;
  StencilRows closed_;  // filled from its last row down
  LevelProfile profile_;
  int open_count_;
};

}  // namespace

StencilRows even_out_by_peeling(Search& search, const StencilRows& dealt, double steps) {
  const LevelBands bands(dealt.problem(), kWasteBands);
  std::vector peelers(search.options().replicas, Peeler(dealt, bands));
  const std::uint64_t seed = search.random().next();
  tbb::parallel_for(std::size_t{0}, peelers.size(), [&](std::size_t replica) {
    peelers[replica].peel(search, steps * search.options().effort, Random(seed + replica));
  });
  const Peeler& roomiest = *std::ranges::max_element(peelers, {}, &Peeler::spare_per_row);
  const double steps_left = (1 - kFirstStirShare - kRoundsShare) * steps;
  return roomiest.joined_with(even_out(search, roomiest.open_rows(), steps_left, Wall::firm));
}

}  // namespace eblow::osp::rows
