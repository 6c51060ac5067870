#include "osp/job/layer_warnings.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <set>

#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout {
namespace {

// A search for any one shape takes a tile in parts, since it mostly ends in the first.
constexpr Coord kProbesAlongATile = 4;

Rects boxes_of(Shapes shapes) {
  for (const Contour& contour : shapes.contours) shapes.rects.push_back(bounds(contour));
  return std::move(shapes.rects);
}

// A corner of the shape, so that a viewer which goes there shows it.
template <typename Gather>
std::optional<Point> find_shape(const Rect& window, const Gather& gather) {
  const TileGrid probes{window,
                        {divide_up(window.width(), kProbesAlongATile),
                         divide_up(window.height(), kProbesAlongATile)}};
  for (Coord probe = 0; probe < probes.size(); ++probe) {
    const Shapes shapes = gather(probes.window(probe));
    if (!shapes.rects.empty()) return shapes.rects.front().low;
    if (!shapes.contours.empty()) return shapes.contours.front().front();
  }
  return std::nullopt;
}

std::string place_text(const LayerWork& work, Point place) {
  return fmt::format("{}, {} um", osp::to_string(work.unit() * place.x),
                     osp::to_string(work.unit() * place.y));
}

struct Losses {
  std::int64_t count = 0;
  std::optional<Point> first{};
};

// A connected loss counts in the tile that holds its least corner.
Losses losses_in(const LayerWork& work, const Rect& tile) {
  const Shapes lost = work.view.gather_losses(widened(tile, work.writer.reach));
  const Rects boxes = boxes_of(lost);
  Losses losses;
  if (boxes.empty()) return losses;
  std::vector<Point> corners;
  for (const Rect& rect : lost.rects) corners.push_back(rect.low);
  for (const Contour& contour : lost.contours) corners.push_back(std::ranges::min(contour));
  cluster(boxes, share_an_edge).for_each_set(corners, [&](const std::vector<Point>& members) {
    const Point least = std::ranges::min(members);
    if (!overlaps({least, least + Point{1, 1}}, tile)) return;
    ++losses.count;
    losses.first = std::min(losses.first.value_or(least), least);
  });
  return losses;
}

std::optional<Point> find_overlap(const LayerWork& work, const LayerView& other, const Poll& poll) {
  std::set<std::vector<Coord>> seen;
  for (const TileKind& kind : work.tiling.kinds) {
    seen.clear();
    for (const Coord tile : kind.tiles) {
      poll();
      const Rect window = work.tiling.grid.window(tile);
      const std::vector<Coord> signature = other.signature(window);
      if (!signature.empty() && !seen.insert(signature).second) continue;
      const auto place = find_shape(window, [&](const Rect& part) {
        return other.weigh(part) > 0 ? work.view.gather_overlap(other, part) : Shapes{};
      });
      if (place) return place;
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_empty(const LayerWork& work, const Poll& poll) {
  return std::ranges::none_of(work.tiling.kinds, [&](const TileKind& kind) {
    poll();
    return find_shape(work.tiling.grid.window(kind.tiles.front()),
                      [&](const Rect& part) { return work.view.gather(part); })
        .has_value();
  });
}

void warn_of_losses(const LayerWork& work, const Control& control) {
  const LayerRecipe& recipe = work.view.recipe();
  if (recipe.bias == 0) return;
  control.progress("looking for what the bias loses on layer " + to_string(work.view.layer()));
  const std::vector<TileKind>& kinds = work.tiling.kinds;
  const Poll poll = control.poll();
  std::vector<Losses> found(kinds.size());
  tbb::parallel_for(std::size_t{0}, kinds.size(), [&](std::size_t kind) {
    poll();
    tbb::this_task_arena::isolate(
        [&] { found[kind] = losses_in(work, work.tiling.grid.window(kinds[kind].tiles.front())); });
  });
  Losses all;
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    all.count += found[kind].count * std::ssize(kinds[kind].tiles);
    if (!all.first) all.first = found[kind].first;
  }
  if (!all.first) return;
  const bool is_one = all.count == 1;
  const char* const shapes =
      is_one ? "shape or part of a shape vanishes" : "shapes or parts of shapes vanish";
  const char* const gaps = is_one ? "gap closes" : "gaps close";
  control.warn(fmt::format("{}: with a bias of {} um, {} {} on layer {}, the first at {}",
                           work.view.chip().library.file, osp::to_string(work.unit() * recipe.bias),
                           all.count, recipe.bias < 0 ? shapes : gaps, to_string(recipe.terms),
                           place_text(work, *all.first)));
}

void warn_of_overlaps(const std::vector<LayerWork>& layers, const Control& control) {
  for (auto one = layers.begin(); one != layers.end(); ++one) {
    for (auto other = one + 1; other != layers.end(); ++other) {
      if (&one->view.chip() != &other->view.chip()) continue;
      if (one->view.layer().number != other->view.layer().number) continue;
      const auto place = find_overlap(*one, other->view, control.poll());
      if (!place) continue;
      const std::string first = to_string(one->view.recipe().terms);
      const std::string second = to_string(other->view.recipe().terms);
      control.warn(fmt::format(
          "{}: layers {} and {} overlap, as at {}, so their two jobs expose that area twice; to "
          "write them as one, join them with +, as in --layer {}+{}",
          one->view.chip().library.file, first, second, place_text(*one, *place),
          to_string(one->view.layer()), to_string(other->view.layer())));
    }
  }
}

}  // namespace eblow::osp::layout
