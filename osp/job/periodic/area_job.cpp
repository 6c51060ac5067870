#include "osp/job/periodic/area_job.hpp"

namespace eblow::osp::layout::periodic {
namespace {

bool holds_corner(const Rect& window, const Rect& box) {
  return holds(window, {box.low, box.low + Point{1, 1}});
}

std::vector<Point> doubled_centres(const ShotList& shaped) {
  std::vector<Point> centres;
  centres.reserve(shaped.size());
  for (const Rect& shot : shaped.rects) centres.push_back(shot.low + shot.high);
  for (const Contour& shot : shaped.trapezoids)
    centres.push_back(bounds(shot).low + bounds(shot).high);
  return centres;
}

}  // namespace

AreaJob::AreaJob(const Survey& survey, const StencilPatterns& on_stencil, const Poll& poll)
    : survey_(survey), reach_(on_stencil.writer.reach) {
  for (const Pattern& pattern : on_stencil.patterns) characters_.push_back({.size = pattern.size});
  for (const std::vector<Framing>& framings : survey.forms) {
    Form& form = forms_.emplace_back(Form{plan_form(framings, on_stencil, poll)});
    is_written_.push_back(form.plan.has_value());
    if (!form.plan) continue;
    Rects runs;
    for (const BlockRun& run : form.plan->grid.runs) runs.push_back(run.sites);
    form.runs = RectTree(runs);
    for (const Member& member : framings[form.plan->framing].members())
      form.plain_centres.push_back(
          doubled_centres(shaped_shots(*member.figures, on_stencil.writer)));
  }
}

const Framing& AreaJob::framing_of(const Area& area) const {
  return survey_.forms[area.form][forms_[area.form].plan->framing];
}

template <typename Visit>
void AreaJob::for_each_run(const Rect& window, const Visit& visit) const {
  for (const Area* area : survey_.areas_near(window, is_written_)) {
    const Form& form = forms_[area->form];
    const Framing& framing = framing_of(*area);
    const Rect near = framing.lattice().sites_near(window + -area->bounds.low, framing.motif_box());
    form.runs.for_each_touching(near, [&](std::size_t i, const Rect& run) {
      if (!overlaps(run, near)) return;
      const std::size_t filling = form.plan->grid.runs[i].filling;
      const Point size = form.plan->grid.fillings[filling].size;
      Rect sites = common_part(run, near);
      for (Coord Point::*const axis : {&Point::x, &Point::y}) {
        sites.low.*axis -= (sites.low.*axis - run.low.*axis) % size.*axis;
        sites.high.*axis += (run.high.*axis - sites.high.*axis) % size.*axis;
      }
      visit(*area, filling, sites);
    });
  }
}

std::optional<AreaJob::Rhythm> AreaJob::rhythm() const {
  const Area* heaviest = nullptr;
  for (const Area& area : survey_.areas) {
    if (!is_written_[area.form]) continue;
    if (heaviest == nullptr || framing_of(area).elements() > framing_of(*heaviest).elements())
      heaviest = &area;
  }
  if (heaviest == nullptr) return std::nullopt;
  const BlockGrid& grid = forms_[heaviest->form].plan->grid;
  const Point size =
      grid.fillings[std::ranges::max_element(grid.counts) - grid.counts.begin()].size;
  const Lattice& lattice = framing_of(*heaviest).lattice();
  return Rhythm{heaviest->bounds, {lattice.a * size.x, lattice.b * size.y}};
}

void AreaJob::sign(const Rect& window, std::vector<Coord>& signature) const {
  for_each_run(window, [&](const Area& area, std::size_t filling, const Rect& sites) {
    const Point at = area.bounds.low + framing_of(area).lattice().at(sites.low) - window.low;
    signature.insert(signature.end(), {static_cast<Coord>(area.form), static_cast<Coord>(filling),
                                       at.x, at.y, sites.width(), sites.height()});
  });
}

std::optional<Shapes> AreaJob::shapes_left(const Shapes& shapes, const Rect& window,
                                           Point origin) const {
  const std::vector<const Area*> areas = survey_.areas_near(window, is_written_);
  if (areas.empty()) return std::nullopt;
  return survey_.without(areas, shapes, window, origin);
}

void AreaJob::add_to(WrittenTile& tile, const Rect& window) const {
  const Rect own = window + -window.low;
  const auto is_own = [&](const Rect& shot) { return holds_corner(own, shot); };
  const auto is_guest = [&](const Rect& shot) { return overlaps(own, shot) && !is_own(shot); };
  // A character's bounds may reach into a tile that none of its openings does.
  for_each_run(
      widened(window, reach_), [&](const Area& area, std::size_t filling, const Rect& sites) {
        const FormPlan& plan = *forms_[area.form].plan;
        const Point size = plan.grid.fillings[filling].size;
        for (Coord row = sites.low.y; row < sites.high.y; row += size.y) {
          for (Coord column = sites.low.x; column < sites.high.x; column += size.x) {
            const Point at =
                area.bounds.low + framing_of(area).lattice().at({column, row}) - window.low;
            tile.shots.own.add(plan.shots[filling], characters_, at, is_own);
            tile.shots.guests.add(plan.shots[filling], characters_, at, is_guest);
          }
        }
      });
  for (const Area* area : survey_.areas_near(window, is_written_)) {
    const Point shift = area->bounds.low - window.low;
    framing_of(*area).for_each_element(own + -shift, [&](std::size_t member, const Rect& box) {
      if (!holds_corner(own, box + shift)) return;
      for (const Point centre : forms_[area->form].plain_centres[member])
        tile.plain_centres.push_back(centre + (box.low + shift) * 2);
    });
  }
}

}  // namespace eblow::osp::layout::periodic
