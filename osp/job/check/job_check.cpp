#include "osp/job/check/job_check.hpp"

#include <set>

#include "osp/geometry/booleans.hpp"
#include "osp/geometry/rect_tree.hpp"

namespace eblow::osp::layout::check {
namespace {

// Its corners lie on two lines along one axis, and it turns one way only.
bool is_trapezoid(const Contour& corners) {
  if (corners.size() != 3 && corners.size() != 4) return false;
  const Rect box = bounds(corners);
  const auto lies_on_two_lines = [&](Coord Point::*axis) {
    return std::ranges::all_of(corners, [&](Point corner) {
      return corner.*axis == box.low.*axis || corner.*axis == box.high.*axis;
    });
  };
  int turns = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    turns += turn(corners[i], corners[(i + 1) % corners.size()], corners[(i + 2) % corners.size()]);
  }
  return std::abs(turns) == std::ssize(corners) &&
         (lies_on_two_lines(&Point::x) || lies_on_two_lines(&Point::y));
}

bool hold_the_same(ShotList a, ShotList b) {
  for (ShotList* shots : {&a, &b}) {
    std::ranges::sort(shots->character_shots);
    std::ranges::sort(shots->rects, {},
                      [](const Rect& rect) { return std::pair(rect.low, rect.high); });
    std::ranges::sort(shots->trapezoids);
  }
  return a.character_shots == b.character_shots && a.rects == b.rects &&
         a.trapezoids == b.trapezoids;
}

}  // namespace

TileCheck::TileCheck(const std::vector<JobCharacter>& characters, Coord max_shot)
    : max_shot_(max_shot) {
  for (const JobCharacter& character : characters) {
    Shapes& shapes = characters_.emplace_back();
    for (const Polygon& polygon : character.geometry) {
      if (is_manhattan(polygon.outline)) {
        for (const Rect& rect : slice_into_rects({polygon.outline})) shapes.rects.push_back(rect);
      } else {
        shapes.contours.push_back(polygon.outline);  // an island would have fallen out
      }
    }
  }
}

std::optional<Fault> TileCheck::add_exposed(const ShotList& shots, Shapes& exposed) const {
  const auto is_one_shot = [&](const Rect& box) {
    return std::min(box.width(), box.height()) > 0 &&
           std::max(box.width(), box.height()) <= max_shot_;
  };
  for (const auto& [at, character] : shots.character_shots) {
    if (character < 0 || character >= std::ssize(characters_)) {
      return Fault{"uses a character that is not on the stencil", at};
    }
    for (const Rect& rect : characters_[character].rects) exposed.rects.push_back(rect + at);
    for (const Contour& contour : characters_[character].contours) {
      for (Point& corner : exposed.contours.emplace_back(contour)) corner = corner + at;
    }
  }
  for (const Rect& rect : shots.rects) {
    if (!is_one_shot(rect)) return Fault{"has a rectangle that is not one shot", rect.low};
    exposed.rects.push_back(rect);
  }
  for (const Contour& corners : shots.trapezoids) {
    if (!is_trapezoid(corners) || !is_one_shot(bounds(corners))) {
      return Fault{"has a polygon that is not one shot", bounds(corners).low};
    }
    exposed.contours.push_back(corners);
  }
  return std::nullopt;
}

std::optional<Fault> TileCheck::find_fault(const Shapes& drawn, const TileShots& shots,
                                           const Rect& window) const {
  Shapes exposed;
  for (const ShotList* list : {&shots.own, &shots.guests}) {
    if (std::optional<Fault> fault = add_exposed(*list, exposed)) return fault;
  }
  return find_coverage_fault(drawn, exposed, window);
}

SeamCheck::SeamCheck(const TileGrid& grid, const std::vector<JobCharacter>& characters)
    : grid_(grid),
      characters_(characters),
      rims_(1),
      rim_of_(grid.extent.is_empty() ? 0 : grid.size()) {}

void SeamCheck::add(const std::vector<Coord>& tiles, const TileShots& shots) {
  const Rect window = grid_.window(tiles.front()) + -grid_.window(tiles.front()).low;
  Rim& rim = rims_.emplace_back();
  rim.leaving.add(shots.own, characters_, {}, [&](const Rect& box) { return !holds(window, box); });
  rim.guests.add(shots.guests, characters_, {},
                 [&](const Rect& box) { return overlaps(window, box); });
  for (const Coord tile : tiles) rim_of_[tile] = rims_.size() - 1;
}

std::optional<Fault> SeamCheck::find_fault() const {
  std::set<std::vector<Coord>> seen;
  for (Coord tile = 0; tile < std::ssize(rim_of_); ++tile) {
    const Rect window = grid_.window(tile);
    std::vector<Coord> neighbours;
    std::vector<Coord> surroundings{window.width(), window.height()};
    for (const Coord row : {-1, 0, 1}) {
      for (const Coord column : {-1, 0, 1}) {
        const Point at{tile % grid_.columns() + column, tile / grid_.columns() + row};
        const bool exists = at.x >= 0 && at.x < grid_.columns() && at.y >= 0 && at.y < grid_.rows();
        const Coord other = at.y * grid_.columns() + at.x;
        if (exists && other != tile) neighbours.push_back(other);
        surroundings.push_back(exists ? static_cast<Coord>(rim_of_[other]) : -1);
      }
    }
    if (!seen.insert(std::move(surroundings)).second) continue;
    if (std::optional<Fault> fault = find_fault_at(tile, neighbours)) return fault;
  }
  return std::nullopt;
}

std::optional<Fault> SeamCheck::find_fault_at(Coord tile,
                                              const std::vector<Coord>& neighbours) const {
  const Point origin = grid_.window(tile).low;
  const Rect window = grid_.window(tile) + -origin;
  Rect around = window;
  ShotList arriving;
  for (const Coord other : neighbours) {
    around.include(grid_.window(other) + -origin);
    arriving.add(rims_[rim_of_[other]].leaving, characters_, grid_.window(other).low - origin,
                 [&](const Rect& box) { return overlaps(window, box); });
  }
  const Rim& own = rims_[rim_of_[tile]];
  ShotList astray;
  astray.add(own.leaving, characters_, {}, [&](const Rect& box) { return !holds(around, box); });
  if (astray.size() > 0) return Fault{"has a shot far outside its tile", origin};
  if (!hold_the_same(arriving, own.guests))
    return Fault{"has tiles that disagree on a seam", origin};
  return std::nullopt;
}

}  // namespace eblow::osp::layout::check
