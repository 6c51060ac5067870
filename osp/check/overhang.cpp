#include "osp/check/overhang.hpp"

#include <bit>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>
#include <utility>

#include "osp/check/spot.hpp"

namespace eblow::osp::layout::check {
namespace {

// A bit for each cell, and for a rim of one cell around them: rows and columns count from -1.
class Raster {
 public:
  using Word = std::uint64_t;

  explicit Raster(Point cells) : words_((cells.x + 2) / kBits + 1), bits_(words_ * (cells.y + 2)) {}

  std::span<Word> row(Coord y) { return {&bits_[(y + 1) * words_], words_}; }

  // Calls change(word, mask) for columns `first` to `end` - 1.
  template <typename Change>
  void change(Coord y, Coord first, Coord end, const Change& change) {
    for (Coord bit = first + 1; bit < end + 1; bit = (bit / kBits + 1) * kBits) {
      const Coord count = std::min(end + 1 - bit, kBits - bit % kBits);
      change(row(y)[bit / kBits], ~Word{0} >> (kBits - count) << bit % kBits);
    }
  }
  void set(Coord y, Coord first, Coord end) {
    change(y, first, end, [](Word& word, Word mask) { word |= mask; });
  }

  // The first set cell, or (-1, -1).
  Point any() const {
    const auto found = std::ranges::find_if(bits_, [](Word word) { return word != 0; });
    if (found == bits_.end()) return {-1, -1};
    const auto place = static_cast<std::size_t>(found - bits_.begin());
    return {static_cast<Coord>(place % words_) * kBits + std::countr_zero(*found) - 1,
            static_cast<Coord>(place / words_) - 1};
  }

  static constexpr Coord kBits = 64;

 private:
  std::size_t words_;
  std::vector<Word> bits_;
};

// The cells whose centres lie in no opening, and those that an edge passes through.
Raster membrane_of(const Geometry& openings, Point cells, Coord pitch) {
  Raster membrane(cells);
  Raster crossed(cells);
  for (Coord y = 0; y < cells.y; ++y) membrane.set(y, 0, cells.x);
  const auto size = static_cast<double>(pitch);
  const auto column = [&](double x) {
    return std::clamp(static_cast<Coord>(x), Coord{0}, cells.x);
  };
  for_each_edge(openings, [&](Point from, Point to) {
    const Spot low = to_spot(from.y < to.y ? from : to);
    const Spot high = to_spot(from.y < to.y ? to : from);
    const auto x_at = [&](double y) {
      return (low[0] + (high[0] - low[0]) * (y - low[1]) / (high[1] - low[1])) / size;
    };
    const Coord end = std::min(divide_up(std::max(from.y, to.y), pitch), cells.y);
    for (Coord y = std::min(from.y, to.y) / pitch; y < end; ++y) {
      const auto bottom = static_cast<double>(y * pitch);
      const auto [left, right] = from.y == to.y
                                     ? std::minmax({low[0] / size, high[0] / size})
                                     : std::minmax({x_at(std::max(bottom, low[1])),
                                                    x_at(std::min(bottom + size, high[1]))});
      crossed.set(y, column(left), column(std::ceil(right)));
      if (const double middle = bottom + size / 2; low[1] <= middle && middle < high[1]) {
        membrane.change(y, column(x_at(middle) + 0.5), cells.x,
                        [](Raster::Word& word, Raster::Word mask) { word ^= mask; });
      }
    }
  });
  for (Coord y = 0; y < cells.y; ++y) {
    std::ranges::transform(membrane.row(y), crossed.row(y), membrane.row(y).begin(), std::bit_or());
  }
  return membrane;
}

// Moves the cells of row y that the front touches from `rest` to `next`. Returns whether any.
bool advance(Raster& front, Coord y, Raster& rest, Raster& next) {
  const std::array near{front.row(y - 1), front.row(y), front.row(y + 1)};
  const std::span left = rest.row(y);
  const auto beside = [&](std::size_t i) {
    return i < left.size() ? near[0][i] | near[1][i] | near[2][i] : 0;
  };
  Raster::Word before = 0;
  Raster::Word here = beside(0);
  Raster::Word any = 0;
  for (std::size_t i = 0; i < left.size(); ++i) {
    const Raster::Word after = beside(i + 1);
    const Raster::Word taken =
        left[i] & (here | here << 1 | here >> 1 | before >> (Raster::kBits - 1) |
                   after << (Raster::kBits - 1));
    left[i] ^= taken;
    any |= next.row(y)[i] = taken;
    before = std::exchange(here, after);
  }
  return any != 0;
}

}  // namespace

// The raster has whole cells only, so its rim holds the bounds.
Overhang measure_overhang(const Geometry& openings, Coord pitch) {
  const Point cells = bounds(openings).high / pitch;
  Raster rest = membrane_of(openings, cells, pitch);
  Raster front(cells);
  Raster next(cells);
  for (Coord y = -1; y <= cells.y; ++y) {
    const bool is_rim = y < 0 || y == cells.y;
    front.set(y, -1, is_rim ? cells.x : 0);
    front.set(y, cells.x, cells.x + 1);
  }
  std::vector<Coord> front_rows(cells.y + 2);
  std::iota(front_rows.begin(), front_rows.end(), -1);
  std::vector<Coord> next_rows;
  for (Coord steps = 0;; ++steps) {
    Coord y = 0;
    for (const Coord row : front_rows) {
      for (y = std::max(y, row - 1); y < std::min(row + 2, cells.y); ++y) {
        if (advance(front, y, rest, next)) next_rows.push_back(y);
      }
    }
    if (next_rows.empty()) {
      const bool is_cut_off = rest.any().x >= 0;
      const Point last = (is_cut_off ? rest : front).any() * pitch;
      return {
          std::max(steps - 1, Coord{0}) * pitch, {last, last + Point{pitch, pitch}}, is_cut_off};
    }
    for (const Coord row : front_rows) std::ranges::fill(front.row(row), 0);
    std::swap(front, next);
    front_rows.swap(next_rows);
    next_rows.clear();
  }
}

}  // namespace eblow::osp::layout::check
