#pragma once

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "lp/support/random.hpp"
#include "tests/support/gds_builder.hpp"

namespace eblow::osp::testing {

// A run with --gtest_random_seed=N tries other layouts.
inline std::vector<int> layout_seeds(int count) {
  std::vector<int> seeds(count);
  for (int i = 0; i < count; ++i) seeds[i] = 1000 * GTEST_FLAG_GET(random_seed) + i;
  return seeds;
}

struct LayoutStyle {
  int cell = 400;  // about the side of a leaf cell, in database units
  bool slants = false;
  bool magnifies = false;
  double unit = 0.001;
};

// A small chip on layers 1/0 and 2/0, some 30 cells wide and around the origin. All of it may
// overlap: cells, arrays, arrays of arrays, wires, rings and plates.
class RandomLayout {
 public:
  RandomLayout(int seed, LayoutStyle style) : random_(seed), style_(style), file_(style.unit) {
    for (const std::string leaf : {"A", "B", "C"}) {
      file_.cell(leaf);
      for (int i = random_.between(1, 4); i > 0; --i) add_shape({}, style.cell, 1);
      add_shape({}, style.cell, 2);
    }
    file_.cell("BLOCK");
    for (const std::string leaf : {"A", "B", "C"}) file_.place(leaf, near(1), near(1), turn());
    file_.cell("BANK");
    add_array("BLOCK", 2, 3, 3);
    file_.cell("TOP").rect(0, 0, 3, 2);
    for (int i = 0; i < 2; ++i) add_array(random_.pick(kLeaves), 10, 12, 1.5);
    add_array("BANK", 8, 2, 8);
    if (random_.chance(0.3)) add_array("BLOCK", 14, 14, 3);
    for (int i = random_.below(12); i > 0; --i) {
      file_.place(random_.pick(kLeaves), near(14), near(14), turn());
    }
    for (int i = random_.below(8); i > 0; --i) {
      add_shape({near(12), near(12)}, style.cell * random_.between(1, 10), 1);
    }
  }

  const GdsBuilder& file() const { return file_; }

 private:
  using Numbers = GdsBuilder::Numbers;
  struct Spot {
    int x = 0;
    int y = 0;
  };
  static constexpr std::array kLeaves{"A", "B", "C"};

  int near(double cells) {
    const int most = static_cast<int>(cells * style_.cell);
    return random_.between(-most, most);
  }

  GdsBuilder::Turn turn() {
    GdsBuilder::Turn turn{random_.chance(0.3), 90.0 * random_.below(4)};
    if (style_.slants && random_.chance(0.2))
      turn.degrees = random_.pick(std::array{45, 30, 1, 17});
    if (style_.magnifies && random_.chance(0.3)) {
      turn.magnification = random_.pick(std::array{2.0, 1.5, 0.5, 1.25});
    }
    return turn;
  }

  void add_array(const std::string& cell, double spread, int most, double pitch) {
    const int columns = random_.between(1, most);
    const int rows = random_.between(1, most);
    const auto step = [&] { return static_cast<int>(pitch * style_.cell) + near(pitch / 2); };
    const auto skew = [&] { return random_.chance(0.15) ? near(0.5) : 0; };
    const Spot across{random_.chance(0.2) ? -step() : step(), skew()};
    const Spot up{skew(), step()};
    const Spot at{near(spread) - columns * across.x / 2, near(spread) - rows * up.y / 2};
    file_.array(cell, columns, rows,
                {at.x, at.y, at.x + columns * across.x, at.y + columns * across.y,
                 at.x + rows * up.x, at.y + rows * up.y},
                turn());
  }

  // Often on a coarse grid, so that edges and corners meet exactly.
  void add_shape(Spot at, int size, int layer) {
    const int grid = random_.chance(0.6) ? std::max(size / 8, 1) : 1;
    const auto length = [&] { return grid * random_.between(1, size / grid); };
    const int x = at.x + length() / grid / 2 * grid;
    const int y = at.y + length() / grid / 2 * grid;
    const int w = length();
    const int h = length();
    const int thin = std::max(std::min({w, h, style_.cell}) / 8, 1) * 2;
    switch (random_.below(style_.slants ? 11 : 6)) {
      case 0:
        file_.rect(x, y, x + w, y + h, layer);
        break;
      case 1:
        file_.rect(x, y, x + thin, y + h, layer)
            .rect(x + thin, y + h, x + w + thin, y + h + thin, layer);
        break;
      case 2:  // a ring of four bars
        file_.rect(x, y, x + w, y + thin, layer).rect(x, y + h, x + w + thin, y + h + thin, layer);
        file_.rect(x, y, x + thin, y + h, layer).rect(x + w, y, x + w + thin, y + h, layer);
        break;
      case 3:  // a hole, reached by a slit
        file_.polygon({x,
                       y,
                       x + w + 2 * thin,
                       y,
                       x + w + 2 * thin,
                       y + h + 2 * thin,
                       x,
                       y + h + 2 * thin,
                       x,
                       y + thin,
                       x + thin,
                       y + thin,
                       x + thin,
                       y + h + thin,
                       x + w + thin,
                       y + h + thin,
                       x + w + thin,
                       y + thin,
                       x,
                       y + thin},
                      layer);
        break;
      case 4:
        add_path({x, y, x + w, y, x + w, y + h, x + w / 2, y + h}, thin, 2 * random_.below(2),
                 layer);
        break;
      case 5:
        for (int i = 0; i < 3; ++i)
          file_.rect(x, y + 2 * i * thin, x + w, y + (2 * i + 1) * thin, layer);
        break;
      case 6:  // it may cross itself
        file_.polygon({x, y, x + w, y + length() / 4, x + length(), y + h, x, y + length()}, layer);
        break;
      case 7:
        file_.polygon({x, y, x + w, y + w, x + w, y + w + thin, x, y + thin}, layer);
        break;
      case 8:
        add_path({x, y, x + w, y, x + w + h, y + length(), x + length(), y + 2 * size}, thin,
                 random_.below(3), layer);
        break;
      default:
        add_round({x, y}, w / 2.0 + 2, random_.chance(0.5) ? std::max(w / 2.0 - thin, 0.0) : 0,
                  layer);
    }
  }

  void add_path(const Numbers& spine, int width, int type, int layer) {
    file_.element(GdsBuilder::kPath, layer).shorts(GdsBuilder::kPathtype, {type});
    file_.longs(GdsBuilder::kWidth, {width}).end_at(spine);
  }

  // A disc, or a ring.
  void add_round(Spot centre, double outer, double inner, int layer) {
    const int corners = random_.pick(std::array{6, 8, 24, 64});
    Numbers xy;
    const auto add = [&](double radius, int corner) {
      const double angle = 2 * std::numbers::pi * (corner % corners) / corners;
      xy.insert(xy.end(), {centre.x + std::llround(radius * std::cos(angle)),
                           centre.y + std::llround(radius * std::sin(angle))});
    };
    for (int i = 0; i <= corners; ++i) add(outer, i);
    for (int i = corners; i >= 0 && inner > 0; --i) add(inner, i);
    file_.polygon(xy, layer);
  }

  Random random_;
  LayoutStyle style_;
  GdsBuilder file_;
};

}  // namespace eblow::osp::testing
