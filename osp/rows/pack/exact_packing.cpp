#include "osp/rows/pack/exact_packing.hpp"

#include "osp/rows/core/exact_order.hpp"

namespace eblow::osp::rows {
namespace {

// Deeper searches never finish, and would only exhaust the stack.
constexpr std::size_t kDeepestSearch = 200;

Length peak_of(const Box& box) { return std::max(box.left, box.right); }
Length base_of(const Box& box) { return box.width - peak_of(box); }

// Taking an item out never lengthens a row, so a row that overflows ends its branch.
class Packer {
 public:
  Packer(const Problem& problem, const RowFrame& frame, std::span<const Item> items,
         std::int64_t most_nodes)
      : problem_(problem),
        frame_(frame),
        items_(items.begin(), items.end()),
        rows_(std::min<std::size_t>(frame.row_count, items.size())),
        most_nodes_(most_nodes) {
    std::ranges::stable_sort(items_, std::greater{},
                             [&](Item item) { return base_of(problem.box(item)); });
  }

  PackingVerdict run() {
    Length unplaced_base;
    for (const Item item : items_) unplaced_base += base_of(problem_.box(item));
    if (!place(0, unplaced_base)) return {.impossible = nodes_ <= most_nodes_, .nodes = nodes_};
    StencilRows packed(problem_, frame_);
    for (int row = 0; row < std::ssize(rows_); ++row) {
      packed.assign(StencilRow{row}, shortest_order(problem_, rows_[row].items));
    }
    return {.rows = std::move(packed), .nodes = nodes_};
  }

 private:
  // A row is at least as long as its bases and its peak, whatever else joins it.
  struct Row {
    std::vector<Item> items;
    Length bases;
    Length peak;
  };

  Length room_in(const Row& row) const { return frame_.capacity - row.bases - row.peak; }

  bool has_room_for(Length unplaced_base) const {
    const Length smallest = base_of(problem_.box(items_.back()));
    for (const Row& row : rows_) {
      if (room_in(row) >= smallest) unplaced_base -= room_in(row);
    }
    return unplaced_base <= Length{};
  }

  bool fits(const Row& row) const {
    if (room_in(row) < Length{}) return false;
    Length widths;
    for (const Item item : row.items) widths += problem_.box(item).width;
    return widths <= frame_.capacity ||
           RowPacking(problem_, shortest_order(problem_, row.items)).length() <= frame_.capacity;
  }

  bool place(std::size_t next, Length unplaced_base) {
    if (next == items_.size()) return true;
    if (!has_room_for(unplaced_base)) return false;
    const Box& box = problem_.box(items_[next]);
    for (Row& row : rows_) {
      if (++nodes_ > most_nodes_) return false;
      const Length peak_before = row.peak;
      row.items.push_back(items_[next]);
      row.bases += base_of(box);
      row.peak = std::max(row.peak, peak_of(box));
      if (fits(row) && place(next + 1, unplaced_base - base_of(box))) return true;
      row.items.pop_back();
      row.bases -= base_of(box);
      row.peak = peak_before;
      if (row.items.empty()) break;  // empty rows are all alike
    }
    return false;
  }

  const Problem& problem_;
  const RowFrame& frame_;
  std::vector<Item> items_;
  std::vector<Row> rows_;
  std::int64_t most_nodes_;
  std::int64_t nodes_ = 0;
};

}  // namespace

PackingVerdict pack_exactly(const Problem& problem, const RowFrame& frame,
                            std::span<const Item> items, std::int64_t most_nodes) {
  if (items.size() > kDeepestSearch) return {};
  return Packer(problem, frame, items, most_nodes).run();
}

}  // namespace eblow::osp::rows
