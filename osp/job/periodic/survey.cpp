#include "osp/job/periodic/survey.hpp"

#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout::periodic {

std::vector<const Area*> Survey::areas_near(const Rect& window,
                                            const std::vector<bool>& is_wanted) const {
  std::vector<const Area*> near;
  area_bounds.for_each_touching(window, [&](std::size_t i) {
    if (is_wanted[areas[i].form]) near.push_back(&areas[i]);
  });
  std::ranges::sort(near, {},
                    [](const Area* area) { return std::pair(area->bounds.low, area->form); });
  return near;
}

Shapes Survey::without(const std::vector<const Area*>& some, const Shapes& shapes,
                       const Rect& window, Point origin) const {
  Rects boxes;
  for (const Area* area : some) {
    forms[area->form].front().for_each_element(
        window + -area->bounds.low,
        [&](std::size_t, const Rect& box) { boxes.push_back(box + (area->bounds.low - origin)); });
  }
  const RectGrid grid(boxes);
  const auto is_left = [&](const Rect& shape) {
    const std::optional<std::uint32_t> holder = grid.holder_of(shape.low);
    return !holder || !holds(boxes[*holder], shape);
  };
  Shapes left;
  std::ranges::copy_if(shapes.rects, std::back_inserter(left.rects), is_left);
  std::ranges::copy_if(shapes.contours, std::back_inserter(left.contours),
                       [&](const Contour& contour) { return is_left(bounds(contour)); });
  return left;
}

}  // namespace eblow::osp::layout::periodic
