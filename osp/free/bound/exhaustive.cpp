#include "osp/free/bound/exhaustive.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "osp/placement/axes.hpp"

namespace eblow::osp::free {
namespace {

// A set of items is the bits of one word.
constexpr std::size_t kMostItems = 32;
// Trades the cost of the clock against a late stop.
constexpr std::int64_t kNodesPerClockReading = 4096;

// The chosen items as far down and left as the decisions so far allow.
struct Draft {
  struct Line {
    std::array<Length, kMostItems> starts{};
    std::array<std::uint32_t, kMostItems> followers{};  // a bit for each
  };
  PerAxis<Line> lines;
};

class Exhaustive {
 public:
  Exhaustive(Search& search, double most_nodes)
      : search_(search),
        problem_(search.problem()),
        ranking_(rank_items(problem_, summed_profits(problem_))),
        most_nodes_(most_nodes) {}

  // False if it was cut short.
  bool run() {
    Arrangement everything;
    for (const Item item : ranking_) everything.push_back({.item = item});
    choose(0, problem_.region_shots(everything), 0);
    return !is_cut_short_;
  }

 private:
  // `shots` are what remains if all undecided items are placed too.
  void choose(std::size_t rank, std::vector<Shots> shots, double area) {
    if (rank == ranking_.size() || std::ranges::max(shots) >= search_.best_shots() ||
        !may_go_on()) {
      return;
    }
    const Item item = ranking_[rank];
    const double area_with = area + core_area(problem_.box(item));
    const Size stencil = problem_.stencil();
    chosen_.push_back(item);
    if (area_with <= (1 + 1e-9) * stencil.width.to_double() * stencil.height.to_double() &&
        pack({})) {
      choose(rank + 1, shots, area_with);
    }
    chosen_.pop_back();

    if (problem_.is_required(item)) return;
    for (std::size_t region = 0; region < shots.size(); ++region) {
      shots[region] += problem_.savings(item)[region];
    }
    choose(rank + 1, std::move(shots), area);
  }

  // Whether the chosen items fit. If so, they are offered.
  bool pack(const Draft& draft) {
    if (!may_go_on()) return false;
    const auto collision = first_collision(draft);
    if (!collision) {
      offer(draft);
      return true;
    }
    const auto [first, second] = *collision;
    for (const Axis axis : kAxes) {
      for (const auto& [leader, follower] : {std::pair(first, second), std::pair(second, first)}) {
        Draft next = draft;
        next.lines[axis].followers[leader] |= 1U << follower;
        if (push_followers(next.lines[axis], axis, leader, leader) && pack(next)) return true;
      }
    }
    return false;
  }

  // False if an item leaves the stencil, or the pushes lead back to their origin.
  bool push_followers(Draft::Line& line, Axis axis, std::size_t leader, std::size_t origin) const {
    for (std::size_t follower = 0; follower < chosen_.size(); ++follower) {
      if ((line.followers[leader] >> follower & 1) == 0) continue;
      const Length start = line.starts[leader] + pitch(along(leader, axis), along(follower, axis));
      if (start <= line.starts[follower]) continue;
      line.starts[follower] = start;
      if (follower == origin ||
          start + along(follower, axis).size > side(problem_.stencil(), axis) ||
          !push_followers(line, axis, follower, origin)) {
        return false;
      }
    }
    return true;
  }

  std::optional<std::pair<std::size_t, std::size_t>> first_collision(const Draft& draft) const {
    const auto lies_before = [&](std::size_t a, std::size_t b) {
      return std::ranges::any_of(kAxes, [&](Axis axis) {
        const auto& starts = draft.lines[axis].starts;
        return starts[a] + pitch(along(a, axis), along(b, axis)) <= starts[b];
      });
    };
    for (std::size_t b = 1; b < chosen_.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        if (!lies_before(a, b) && !lies_before(b, a)) return std::pair(a, b);
      }
    }
    return std::nullopt;
  }

  void offer(const Draft& draft) {
    Arrangement arrangement;
    for (std::size_t i = 0; i < chosen_.size(); ++i) {
      arrangement.push_back({chosen_[i], draft.lines.x.starts[i], draft.lines.y.starts[i]});
    }
    search_.offer(arrangement);
  }

  Extent along(std::size_t i, Axis axis) const { return extent(problem_.box(chosen_[i]), axis); }

  bool may_go_on() {
    if (static_cast<double>(++nodes_) > most_nodes_ ||
        (nodes_ % kNodesPerClockReading == 0 && search_.should_stop())) {
      is_cut_short_ = true;
    }
    return !is_cut_short_;
  }

  Search& search_;
  const Problem& problem_;
  std::vector<Item> ranking_;
  std::vector<Item> chosen_;
  double most_nodes_;
  std::int64_t nodes_ = 0;
  bool is_cut_short_ = false;
};

}  // namespace

void search_exhaustively(Search& search, double most_nodes) {
  if (search.problem().size() > kMostItems || search.should_stop()) return;
  search.enter_phase("exact");
  if (!Exhaustive(search, most_nodes).run()) return;
  if (search.best()) {
    search.raise_bound(search.best_shots().to_double());
  } else {
    search.prove_impossible("every way to arrange them leaves at least one over");
  }
}

}  // namespace eblow::osp::free
