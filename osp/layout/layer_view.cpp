#include "osp/layout/layer_view.hpp"

#include <map>

#include "osp/geometry/offset.hpp"

namespace eblow::osp::layout {
namespace {

// In reaches. Slanted edges get a rounded corner where they leave a zone, which may cost a
// character; but a window gathers one zone more on each side.
constexpr Coord kLargestZone = 16;

Rect shared_area(const Rect& a, const Rect& b) {
  return !a.is_empty() && !b.is_empty() && overlaps(a, b) ? common_part(a, b) : Rect{};
}

double size_of(const Rect& rect) {
  return static_cast<double>(rect.width()) * static_cast<double>(rect.height());
}

Shapes all_shapes(std::vector<Shapes> sources) {
  Shapes all = std::move(sources.front());
  for (auto more = sources.begin() + 1; more != sources.end(); ++more) {
    all.rects.insert(all.rects.end(), more->rects.begin(), more->rects.end());
    std::ranges::move(more->contours, std::back_inserter(all.contours));
  }
  return all;
}

}  // namespace

LayerView::LayerView(const Chip& chip, Layer layer, Coord max_shot)
    : LayerView(chip, {.terms = {{.layer = layer}}}, max_shot, max_shot) {}

LayerView::LayerView(const Chip& chip, LayerRecipe recipe, Coord max_shot, Coord reach)
    : chip_(chip), recipe_(std::move(recipe)), max_shot_(static_cast<double>(max_shot)) {
  Coord slanted = 0;
  for (const auto& [operation, layer] : recipe_.terms) {
    const DrawnLayer& drawn = drawn_.emplace_back(chip, layer, max_shot);
    if (operation == LayerOperation::unite) extent_.include(drawn.extent());
    if (operation == LayerOperation::intersect) extent_ = shared_area(extent_, drawn.extent());
    if (!recipe_.only_unites()) slanted = std::max(slanted, drawn.largest_slanted());
  }
  if (slanted > 0) {  // room for a few shapes that touch, and for the margins of gather_losses()
    zone_side_ = std::clamp(2 * slanted, reach, kLargestZone * reach) +
                 4 * derivation(Derivation::Goal::losses).margin();
  }
  if (recipe_.bias > 0 && !extent_.is_empty()) {
    extent_ = widened(extent_, slanted > 0 ? offset_margin(recipe_.bias) : recipe_.bias);
  }
  if (const auto cut = frame()) extent_ = shared_area(recipe_.invert ? *cut : extent_, *cut);
}

std::optional<Rect> LayerView::frame() const { return recipe_.invert ? die() : recipe_.window; }

Derivation LayerView::derivation(Derivation::Goal goal) const {
  return {chip_, recipe_, frame(), zone_side_, goal};
}

std::vector<Shapes> LayerView::gather_sources(const Rect& area) const {
  std::vector<Shapes> sources;
  sources.reserve(drawn_.size());
  for (const DrawnLayer& drawn : drawn_) sources.push_back(drawn.gather(area));
  return sources;
}

Shapes LayerView::gather(const Rect& window) const {
  if (recipe_.only_unites()) return all_shapes(gather_sources(window));
  return derivation().shapes_in(window, [&](const Rect& area) { return gather_sources(area); });
}

Shapes LayerView::gather(CellId cell, const Pose& pose) const {
  std::vector<Shapes> sources;
  Rect box;
  for (const DrawnLayer& drawn : drawn_) {
    if (drawn.extent(cell).is_empty()) {
      sources.emplace_back();
      continue;
    }
    sources.push_back(drawn.gather(cell, pose));
    box.include(pose(drawn.extent(cell)));
  }
  if (recipe_.only_unites() || box.is_empty()) return all_shapes(std::move(sources));
  Derivation alone = derivation();
  alone.frame.reset();
  return alone.shapes_in(recipe_.invert ? box : widened(box, alone.margin()),
                         [&](const Rect&) { return sources; });
}

Shapes LayerView::gather_losses(const Rect& window) const {
  return derivation(Derivation::Goal::losses).shapes_in(window, [&](const Rect& area) {
    return gather_sources(area);
  });
}

Shapes LayerView::gather_overlap(const LayerView& other, const Rect& window) const {
  const LayerRecipe both{{{.layer = layer()}, {LayerOperation::intersect, other.layer()}}};
  // Its contours need not be those of another window, so one gathering and one zone will do.
  std::vector<Shapes> sources{gather(window), other.gather(window)};
  return Derivation{chip_, both, window, std::max(window.width(), window.height())}.shapes_in(
      window, [&](const Rect&) { return sources; });
}

double LayerView::weight() const {
  if (frame()) return extent_.is_empty() ? 0 : weigh(extent_);
  double weight = 0;
  for (const DrawnLayer& drawn : drawn_) weight += drawn.weight();
  return weight;
}

double LayerView::weigh(const Rect& window) const {
  if (recipe_.is_plain()) return drawn_.front().weigh(window);
  const Rect part = shared_area(window, extent_);
  if (part.is_empty()) return 0;
  double weight = 0;
  bool has_shapes = false;
  for (std::size_t i = 0; i < drawn_.size(); ++i) {
    const double own = drawn_[i].weigh(widened(part, offset_margin(recipe_.bias)));
    weight += own;
    if (recipe_.terms[i].operation == LayerOperation::unite) has_shapes |= own > 0;
    if (recipe_.terms[i].operation == LayerOperation::intersect) has_shapes &= own > 0;
  }
  const auto growth = 2 * static_cast<double>(std::max(recipe_.bias, Coord{0}));
  const double added =
      recipe_.invert ? size_of(part) : std::min(size_of(part), weight * growth * growth);
  return has_shapes || recipe_.invert ? weight + added / (max_shot_ * max_shot_) : 0;
}

std::vector<Coord> LayerView::signature(const Rect& window) const {
  if (recipe_.is_plain()) return drawn_.front().signature(window);
  const Rect around = recipe_.only_unites() ? window : widened(window, derivation().halo());
  std::vector<Coord> all;
  for (const DrawnLayer& drawn : drawn_) {
    const std::vector<Coord> own = drawn.signature(around);
    if (own.empty()) return {};
    all.push_back(std::ssize(own));
    all.insert(all.end(), own.begin(), own.end());
  }
  if (const auto cut = frame()) {
    const Rect part = common_part(*cut, around) + -around.low;
    all.insert(all.end(), {part.low.x, part.low.y, part.high.x, part.high.y});
  }
  return all;
}

// With a window, a cell is taken to lie in it as often as the window's share of the weight says.
std::vector<LayerView::Usage> LayerView::usages() const {
  if (recipe_.is_plain()) return drawn_.front().usages();
  std::map<std::pair<CellId, Pose>, Usage> found;
  for (std::size_t i = 0; i < drawn_.size(); ++i) {
    const DrawnLayer& drawn = drawn_[i];
    if (drawn.extent().is_empty()) continue;
    const double share =
        recipe_.window ? std::min(drawn.weigh(*recipe_.window) / drawn.weight(), 1.0) : 1;
    for (const Usage& usage : drawn.usages()) {
      const std::pair key(usage.cell, usage.pose);
      if (recipe_.terms[i].operation != LayerOperation::unite && !found.contains(key)) continue;
      Usage& sum = found.try_emplace(key, Usage{usage.cell, usage.pose}).first->second;
      sum.count = std::max(sum.count, usage.count * share);
      sum.extent.include(widened(usage.extent, recipe_.invert ? 0 : offset_margin(recipe_.bias)));
      sum.weight += usage.weight;
    }
  }
  std::vector<Usage> usages;
  usages.reserve(found.size());
  for (const auto& [key, usage] : found) usages.push_back(usage);
  return usages;
}

Coord LayerView::array_step(Coord Point::*axis, Coord length) const {
  Coord step = 0;
  double heaviest = 0;
  for (const DrawnLayer& drawn : drawn_) {
    if (drawn.weight() <= heaviest) continue;
    if (const Coord own = drawn.array_step(axis, length); own > 0) {
      step = own;
      heaviest = drawn.weight();
    }
  }
  return step;
}

}  // namespace eblow::osp::layout
