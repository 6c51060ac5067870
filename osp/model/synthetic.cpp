#include "osp/model/synthetic.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>

#include "lp/support/input_error.hpp"
#include "lp/support/random.hpp"
#include "osp/model/check.hpp"
#include "osp/model/table_rules.hpp"

namespace eblow::osp {
namespace {

class Generator {
 public:
  explicit Generator(const SyntheticShape& shape)
      : shape_(shape),
        blank_percent_(
            shape.blank_percent.value_or(shape.rows ? kRowsBlankPercent : kFreeBlankPercent)),
        random_(shape.seed) {}

  Table generate() {
    Table table{.stencil = shape_.stencil};
    for (int region = 1; region <= shape_.regions; ++region) {
      table.regions.push_back(std::to_string(region));
    }
    std::vector<int> ranks(shape_.candidates);
    std::iota(ranks.begin(), ranks.end(), 1);
    random_.shuffle(ranks);
    table.characters.reserve(ranks.size());
    for (const int rank : ranks) {
      table.characters.push_back({.name = 'c' + std::to_string(table.characters.size() + 1),
                                  .box = draw_box(),
                                  .vsb_shots = Shots(draw(shape_.vsb_shots)),
                                  .repeats = draw_repeats(rank)});
    }
    mark_required(table);
    return table;
  }

 private:
  int draw(Interval<int> values) { return random_.between(values.low, values.high); }

  Length draw(Interval<Length> lengths) {
    const auto steps = static_cast<std::uint64_t>((lengths.high - lengths.low) / shape_.grid);
    return lengths.low + shape_.grid * (random_.next() % (steps + 1));
  }

  Length draw_blank(Length side) {
    const auto on_grid = [&](double percent) {
      const Length exact(std::llround(side.to_double() * percent / 100));
      return shape_.grid * (std::min(exact, (side - Length{1}) / 2) / shape_.grid);
    };
    return draw(Interval<Length>{on_grid(blank_percent_.low), on_grid(blank_percent_.high)});
  }

  void draw_blanks(Length side, Length& first, Length& second) {
    // So that one blank has nearly all, which is what makes a row hard to order.
    constexpr int kLopsidedRatio = 10;
    first = draw_blank(side);
    second = shape_.blank_shape == BlankShape::centred ? first : draw_blank(side);
    if (shape_.blank_shape != BlankShape::lopsided) return;
    const Length both = first + second;
    second = draw(Interval<Length>{Length{}, both / kLopsidedRatio});
    first = both - second;
  }

  Box draw_box() {
    Box box{.width = draw(shape_.width)};
    draw_blanks(box.width, box.left, box.right);
    if (shape_.rows) {
      box.height = shape_.height.high;
      box.bottom = box.top = shape_.row_blank;
    } else {
      box.height = draw(shape_.height);
      draw_blanks(box.height, box.bottom, box.top);
    }
    return box;
  }

  std::vector<std::int64_t> draw_repeats(int rank) {
    const double popularity = std::pow(static_cast<double>(shape_.candidates) / rank, shape_.skew);
    const int home = random_.below(shape_.regions);
    std::vector<std::int64_t> repeats(shape_.regions);
    for (int region = 0; region < shape_.regions; ++region) {
      const double count =
          draw(shape_.repeats) * popularity * (region == home ? shape_.region_bias : 1);
      repeats[region] = std::llround(std::min(count, 2 * kMaxRegionShots.to_double()));
    }
    return repeats;
  }

  // Comes last, so that the rest of the table does not depend on it.
  void mark_required(Table& table) {
    std::vector<CharId> ids = table.characters.ids().to_vector();
    random_.shuffle(ids);
    ids.resize(std::llround(shape_.candidates * shape_.required_percent / 100));
    for (const CharId id : ids) table.characters[id].use = Use::always;
  }

  const SyntheticShape& shape_;
  Interval<double> blank_percent_;
  Random random_;
};

}  // namespace

Table synthetic_table(const SyntheticShape& shape) {
  if (const auto fault = find_shape_fault(shape.candidates, shape.regions)) {
    throw InputError({}, fault->fault, "ask for fewer candidates or regions");
  }
  Table table = Generator(shape).generate();
  validate(table);
  return table;
}

}  // namespace eblow::osp
