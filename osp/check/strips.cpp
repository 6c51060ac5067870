#include "osp/check/strips.hpp"

#include <cmath>
#include <utility>

namespace eblow::osp::layout::check {

// Goes up from slab to slab. No side ends or crosses another within one. The last term is the
// frame.
class Expression::Sweep {
 public:
  Sweep(const Expression& expression, bool wants_covered)
      : operations_(expression.operations_),
        wants_covered_(wants_covered),
        windings_(expression.shapes_),
        depths_(operations_.size()) {}

  // The sides are sorted by their lower ends.
  std::vector<Strip> run(const std::vector<Side>& sides, double y, double end) && {
    for (auto next = sides.begin(); y < end;) {
      for (; next != sides.end() && next->low[1] <= y; ++next) active_.push_back({0, &*next});
      std::erase_if(active_, [&](const Crossing& one) { return one.side->top <= y; });
      double top = next == sides.end() ? end : std::min(end, next->low[1]);
      for (const Crossing& one : active_) top = std::min(top, one.side->top);
      top = order_sides(y, top);
      find_stretches(y, top);
      add_strips(std::exchange(y, top), top);
    }
    return std::move(strips_);
  }

 private:
  struct Crossing {
    double x;
    const Side* side;
  };
  struct Stretch {
    const Side* left;
    const Side* right;
    std::size_t strip = 0;
  };

  // Sorts them as they lie just above the bottom, and returns the height up to which that holds.
  double order_sides(double bottom, double top) {
    constexpr double kLeastStep = 1e-4;  // so that the sweep always gets past a crossing
    const double y = std::min(bottom + kLeastStep, (bottom + top) / 2);
    for (auto one = active_.begin(); one != active_.end(); ++one) {
      one->x = one->side->x_at(y);
      if (one == active_.begin() || one[-1].x <= one->x) continue;
      const auto place = std::ranges::upper_bound(active_.begin(), one, one->x, {}, &Crossing::x);
      std::rotate(place, one, one + 1);
    }
    for (std::size_t i = 1; i < active_.size(); ++i) {
      const double closing = active_[i - 1].side->slope - active_[i].side->slope;
      const double gap = active_[i].x - active_[i - 1].x;
      if (closing * (top - y) > gap + kHair) top = y + gap / closing;
    }
    return top;
  }

  bool is_wanted() const {
    bool is_covered = false;
    for (std::size_t term = 0; term + 1 < depths_.size(); ++term) {
      const bool is_on = depths_[term] > 0;
      if (operations_[term] == LayerOperation::unite) is_covered |= is_on;
      if (operations_[term] == LayerOperation::subtract) is_covered &= !is_on;
      if (operations_[term] == LayerOperation::intersect) is_covered &= is_on;
    }
    return depths_.back() > 0 && is_covered == wants_covered_;
  }

  void find_stretches(double bottom, double top) {
    const double middle = (bottom + top) / 2;
    stretches_.clear();
    const Side* left = nullptr;
    for (std::size_t i = 0; i < active_.size(); ++i) {
      const Side& side = *active_[i].side;
      int& winding = windings_[side.shape];
      depths_[side.term] +=
          static_cast<int>(winding + side.sense != 0) - static_cast<int>(winding != 0);
      winding += side.sense;
      if (i + 1 < active_.size() && active_[i + 1].side->x_at(middle) - side.x_at(middle) < kHair) {
        continue;
      }
      if (is_wanted() == (left != nullptr)) continue;
      if (left != nullptr) stretches_.push_back({left, &side});
      left = left == nullptr ? &side : nullptr;
    }
  }

  // A strip grows for as long as both of its sides run straight on.
  void add_strips(double bottom, double top) {
    const auto are_in_line = [&](const Side* a, const Side* b) {
      return a == b || (a->slope == b->slope && a->x_at(bottom) == b->x_at(bottom));
    };
    auto old = below_.begin();
    for (auto& [left, right, strip] : stretches_) {
      while (old != below_.end() && old->left->x_at(bottom) < left->x_at(bottom)) ++old;
      if (old != below_.end() && are_in_line(old->left, left) && are_in_line(old->right, right)) {
        strip = old++->strip;
      } else {
        strip = strips_.size();
        strips_.push_back({{Spot{left->x_at(bottom), bottom}, Spot{right->x_at(bottom), bottom}}});
      }
      strips_[strip].corners[2] = {right->x_at(top), top};
      strips_[strip].corners[3] = {left->x_at(top), top};
    }
    below_.swap(stretches_);
  }

  const std::vector<LayerOperation>& operations_;
  bool wants_covered_;
  std::vector<int> windings_;  // of each shape; 0 between slabs
  std::vector<int> depths_;    // how many shapes of each term cover the point
  std::vector<Crossing> active_;
  std::vector<Stretch> stretches_;
  std::vector<Stretch> below_;
  std::vector<Strip> strips_;
};

void Expression::add(const Area& box) {
  add_side(box.low, {box.low[0], box.high[1]});
  add_side(box.high, {box.high[0], box.low[1]});
  ++shapes_;
}

void Expression::add(std::span<const Spot> corners) {
  if (corners.empty()) return;
  Spot from = corners.back();
  for (const Spot& to : corners) add_side(std::exchange(from, to), to);
  ++shapes_;
}

void Expression::add_side(const Spot& from, const Spot& to) {
  if (from[1] == to[1]) return;
  const bool rises = to[1] > from[1];
  sides_.push_back({rises ? from : to, std::max(from[1], to[1]),
                    (to[0] - from[0]) / (to[1] - from[1]), shapes_,
                    static_cast<std::uint32_t>(operations_.size() - 1), rises ? 1 : -1});
}

std::vector<Strip> Expression::strips(const Area& frame, bool are_covered) && {
  begin_term(LayerOperation::intersect);
  add(frame);
  std::ranges::sort(sides_, {}, [](const Side& side) { return side.low[1]; });
  return Sweep(*this, are_covered).run(sides_, frame.low[1], frame.high[1]);
}

}  // namespace eblow::osp::layout::check
