#include "osp/job/field_count.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "lp/support/input_error.hpp"

namespace eblow::osp::layout {
namespace {

// A bit each. It is a wafer of 300 mm in fields of 20 um.
constexpr Coord kMostCountedFields = 250'000'000;
// For fewer, looking at each centre takes less time than sorting them into a tree.
constexpr std::size_t kShiftsWorthATree = 8;

// A shot may leave the layer's extent by the tolerance and by rounding.
Rect reached_by_shots(const LayerWork& work) {
  if (work.view.extent().is_empty()) return {{}, {}};
  return widened(work.view.extent(), work.writer.tolerance + work.writer.max_shot);
}

}  // namespace

bool wants_seconds(const WriterSettings& writer) { return tells_time(writer) && writer.dose; }

bool counts_fields(const WriterSettings& writer) {
  return wants_seconds(writer) && writer.field_time.value_or(0) > 0;
}

// Halves the centres again and again across their longer side, and keeps the bounds of each half.
// The halves of node i are the nodes 2i + 1 and 2i + 2.
class FieldCount::CentreTree {
 public:
  explicit CentreTree(std::vector<Point> centres) : centres_(std::move(centres)) {
    split(0, centres_);
  }

  void mark_in(FieldCount& count, Point shift) const { visit(0, centres_, count, shift); }

 private:
  static constexpr std::size_t kLeafSize = 8;

  void split(std::size_t node, std::span<Point> part) {
    const auto [left, right] = std::ranges::minmax(part, {}, &Point::x);
    const auto [bottom, top] = std::ranges::minmax(part, {}, &Point::y);
    bounds_.resize(std::max(bounds_.size(), node + 1));
    bounds_[node] = {{left.x, bottom.y}, {right.x, top.y}};
    if (part.size() <= kLeafSize) return;
    const std::size_t half = part.size() / 2;
    std::ranges::nth_element(part, part.begin() + static_cast<std::ptrdiff_t>(half), {},
                             right.x - left.x > top.y - bottom.y ? &Point::x : &Point::y);
    split(2 * node + 1, part.first(half));
    split(2 * node + 2, part.subspan(half));
  }

  void visit(std::size_t node, std::span<const Point> part, FieldCount& count, Point shift) const {
    const Point low = count.field_of(bounds_[node].low + shift);
    const Point high = count.field_of(bounds_[node].high + shift);
    if (low == high) return count.mark(low);
    if (count.are_marked(low, high)) return;
    if (part.size() <= kLeafSize) {
      for (const Point centre : part) count.mark(count.field_of(centre + shift));
      return;
    }
    visit(2 * node + 1, part.first(part.size() / 2), count, shift);
    visit(2 * node + 2, part.subspan(part.size() / 2), count, shift);
  }

  std::vector<Point> centres_;
  std::vector<Rect> bounds_;
};

FieldCount::Axis::Axis(Coord low, Coord high, int regions, Coord side, Coord least, Coord most)
    : regions_(low, high, regions) {
  for (int region = 0; region < regions; ++region) {
    const FieldBands& fields = fields_.emplace_back(low, high, regions, region, side);
    if (region == 0) size_ = -fields.holding(2 * std::min(least, low));
    zeros_.push_back(size_);
    const Coord last = region + 1 < regions ? 2 * regions_.start(region + 1) - 1 : 2 * most;
    size_ += std::max<Coord>(fields.holding(last), 0) + 1;
  }
}

Coord FieldCount::Axis::holding(Coord doubled) const {
  const int region = regions_.holding(doubled);
  return std::clamp(zeros_[region] + fields_[region].holding(doubled), Coord{0}, size_ - 1);
}

int FieldCount::Axis::region_of(Coord field) const {
  return static_cast<int>(std::upper_bound(zeros_.begin() + 1, zeros_.end(), field) -
                          (zeros_.begin() + 1));
}

FieldCount::FieldCount(const Rect& die, RegionCounts regions, Coord side, const Rect& reached)
    : columns_(die.low.x, die.high.x, regions.columns, side, reached.low.x, reached.high.x),
      rows_(die.low.y, die.high.y, regions.rows, side, reached.low.y, reached.high.y),
      region_columns_(regions.columns),
      counts_(regions.total()) {
  if (columns_.size() > kMostCountedFields / rows_.size()) {
    throw InputError({"--field"},
                     fmt::format("the die has {} x {} fields, which is more than the limit of {}",
                                 columns_.size(), rows_.size(), kMostCountedFields),
                     "give the side of a field in um, such as 100, or leave out --field-time");
  }
  has_shot_.resize(columns_.size() * rows_.size());
}

FieldCount::FieldCount(const LayerWork& work)
    : FieldCount(work.view.die().is_empty() ? Rect{{}, {}} : work.view.die(),
                 work.machine.regions(), field_side(work.machine.field(), work.unit()),
                 reached_by_shots(work)) {}

void FieldCount::add(const std::vector<Point>& centres, const std::vector<Point>& shifts) {
  if (centres.empty()) return;
  if (shifts.size() >= kShiftsWorthATree) {
    const CentreTree tree(centres);
    for (const Point shift : shifts) tree.mark_in(*this, shift * 2);
    return;
  }
  for (const Point shift : shifts) {
    for (const Point centre : centres) mark(field_of(centre + shift * 2));
  }
}

void FieldCount::mark(Point field) {
  const Coord number = field.y * columns_.size() + field.x;
  if (has_shot_[number]) return;
  has_shot_[number] = true;
  ++counts_[rows_.region_of(field.y) * region_columns_ + columns_.region_of(field.x)];
}

bool FieldCount::are_marked(Point low, Point high) const {
  for (Coord row = low.y; row <= high.y; ++row) {
    for (Coord column = low.x; column <= high.x; ++column) {
      if (!has_shot_[row * columns_.size() + column]) return false;
    }
  }
  return true;
}

}  // namespace eblow::osp::layout
