// Which windows of a finished job hold equal shots.

#include <array>

#include "osp/check/finished_job.hpp"

namespace eblow::osp::layout::check {

// Lists what lies in a window by whole cells and by parts of arrays. It opens only the cells that
// are much larger than the window.
class FinishedJob::Signer {
 public:
  Signer(const FinishedJob& job, const Rect& window) : job_(job), window_(window) {}

  std::vector<Coord> sign() && {
    if (!open({job_.chip_.hierarchy.top()})) return {};
    std::ranges::sort(entries_);
    std::vector<Coord> out{window_.width(), window_.height()};
    for (const Entry& entry : entries_) out.insert(out.end(), entry.begin(), entry.end());
    return out;
  }

 private:
  static constexpr int kMostSteps = 256;            // it also bounds the depth of the recursion
  static constexpr std::int64_t kMostListed = 25;   // a tile and two rings of its neighbours
  static constexpr Coord kWindowsInALargeCell = 3;  // a tile's cell is less than two windows wide

  // The cell, its orientation and place, and its steps and counts. A count of 0 means its own
  // shapes alone.
  using Entry = std::array<Coord, 10>;

  bool add(const Instance& first, Point across = {}, Point up = {}, Point counts = {1, 1}) {
    const Point at = first.transform.origin() - window_.low;
    entries_.push_back({index(first.cell), first.transform.orientation(), at.x, at.y, across.x,
                        across.y, up.x, up.y, counts.x, counts.y});
    return counts.x == 0 || !job_.nodes_[first.cell].is_rounded;
  }

  bool open(const Instance& instance) {
    const Rect local = instance.transform.back(window_);
    const auto stop = [](std::size_t) { return false; };
    if (!job_.nodes_[instance.cell].block_bounds.for_each_touching(local, stop)) {
      add(instance, {}, {}, {});
    }
    return job_.for_each_part(instance.cell, local, [&](const Array& array, const ArrayPart& part) {
      return ++steps_ <= kMostSteps && job_.poses_[array.first.pose].is_exact() &&
             add_part(instance, array, part);
    });
  }

  bool add_part(const Instance& parent, const Array& array, const ArrayPart& part) {
    const Point counts{part.columns.size(), part.rows.size()};
    if (counts.x * counts.y > kMostListed) {
      const auto step = [&](const Repetition& way) {
        return parent.transform(way.span / way.count) - parent.transform.origin();
      };
      const auto is_even = [](const Repetition& way) {
        return way.span / way.count * way.count == way.span;
      };
      return is_even(array.columns) && is_even(array.rows) &&
             add(job_.element(parent, array, part.columns.first, part.rows.first),
                 step(array.columns), step(array.rows), counts);
    }
    for (std::int64_t i = 0; i < counts.x * counts.y; ++i) {
      const Instance one = job_.element(parent, array, part.columns.first + i % counts.x,
                                        part.rows.first + i / counts.x);
      const Rect box = one.transform(job_.nodes_[one.cell].extent);
      if (!touches(box, window_)) continue;
      const bool is_large = !job_.nodes_[one.cell].character &&
                            (box.width() > kWindowsInALargeCell * window_.width() ||
                             box.height() > kWindowsInALargeCell * window_.height());
      if (!(is_large ? open(one) : add(one))) return false;
    }
    return true;
  }

  const FinishedJob& job_;
  Rect window_;
  int steps_ = 0;
  std::vector<Entry> entries_;
};

std::vector<Coord> FinishedJob::signature(const Rect& window) const {
  return Signer(*this, window).sign();
}

}  // namespace eblow::osp::layout::check
