#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// What a file holds that may not come out as its author meant it.
enum class Oddity : std::uint8_t {
  path_without_width,
  shape_without_area,
  extension_against_path_type,
  private_element,
};

// Whether the contour winds around anything.
bool has_area(const Contour& contour);

// Counts oddities by kind and layer, and remembers where the first of each is.
class OddityLog {
 public:
  struct Sighting {
    Oddity kind{};
    std::optional<Layer> layer{};
    std::optional<Point> place{};  // within its cell
    std::int64_t count = 1;
  };

  void add(CellId cell, const Sighting& sighting);
  // One for each kind and layer. The library's cells must have their names by now.
  std::vector<std::string> warnings(const Library& library) const;

 private:
  struct Entry {
    CellId cell;
    Sighting first;
  };

  std::map<std::pair<Oddity, std::optional<Layer>>, Entry> entries_;
};

}  // namespace eblow::osp::layout
