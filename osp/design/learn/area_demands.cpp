#include "osp/design/learn/area_demands.hpp"

#include <cmath>
#include <numeric>

#include "osp/design/learn/curved_patterns.hpp"
#include "osp/design/learn/stencil_rules.hpp"

namespace eblow::osp::design {
namespace {

using periodic::BlockGrid;
using periodic::Filling;
using periodic::Framing;
using periodic::Spot;

constexpr int kMostPartGroups = 4;
constexpr Coord kLongestStride = 3;
constexpr int kPointsForRegions = 16;  // along each side of an area

// Of the smallest block in which a site has neighbours to all sides, as far as it fits.
Filling trial_block(const Framing& framing, Point block_size, Point stride) {
  return periodic::full_filling(framing, {std::min(block_size.x, 2 * stride.x + 1),
                                          std::min(block_size.y, 2 * stride.y + 1)});
}

bool obeys_rules(const Framing& framing, const Dealing& dealing, const Filling& block,
                 const GridWriter& writer) {
  return std::ranges::all_of(dealing.deal(block), [&](const Filling& one) {
    return is_makeable(figures_of(framing, one.spots), writer);
  });
}

// Each element, or else each of its parts, joins the first group in which it breaks no rule.
Dealing deal_parts(const Framing& framing, Point block_size, Point stride,
                   const GridWriter& writer) {
  Dealing dealing{stride, std::vector<int>(framing.parts().size(), -1)};
  const Filling block = trial_block(framing, block_size, stride);
  const auto try_to_deal = [&](std::size_t first, std::size_t end) {
    const std::span parts = std::span(dealing.group_of_part).subspan(first, end - first);
    for (int group = 0; group < std::min(dealing.groups + 1, kMostPartGroups); ++group) {
      std::ranges::fill(parts, group);
      if (!obeys_rules(framing, dealing, block, writer)) continue;
      dealing.groups = std::max(dealing.groups, group + 1);
      return true;
    }
    std::ranges::fill(parts, -1);
    return false;
  };
  if (try_to_deal(0, framing.parts().size())) return dealing;
  for (std::size_t member = 0; member < framing.members().size(); ++member) {
    const std::size_t end = framing.first_part(member + 1);
    if (try_to_deal(framing.first_part(member), end)) continue;
    for (std::size_t part = framing.first_part(member); part < end; ++part)
      try_to_deal(part, part + 1);
  }
  return dealing;
}

// A shaped part counts as one shot.
Coord shots_of_block(const Dealing& dealing, Point size) {
  return dealing.groups * std::min(dealing.stride.x, size.x) * std::min(dealing.stride.y, size.y) +
         size.x * size.y * std::ranges::count(dealing.group_of_part, -1);
}

Dealing best_dealing(const Framing& framing, Point block_size, const GridWriter& writer) {
  Dealing best = deal_parts(framing, block_size, {1, 1}, writer);
  for (Coord rows = 1; rows <= kLongestStride; ++rows) {
    for (Coord columns = rows == 1 ? 2 : 1; columns <= kLongestStride; ++columns) {
      if (columns * rows >= shots_of_block(best, block_size)) break;
      Dealing dealing = deal_parts(framing, block_size, {columns, rows}, writer);
      if (shots_of_block(dealing, block_size) < shots_of_block(best, block_size))
        best = std::move(dealing);
    }
  }
  return best;
}

// A form, cut into blocks.
struct CutForm {
  const Framing* framing = nullptr;
  Dealing dealing{};
  BlockGrid grid{};
  double cost = 0;
};

// Blocks that are too rare for a character of their own take about as many shots as they have rows.
double cost_of(const BlockGrid& grid, Coord shots_of_a_block, std::size_t room) {
  std::vector<std::pair<double, double>> fillings;
  fillings.reserve(grid.fillings.size());
  for (std::size_t i = 0; i < grid.fillings.size(); ++i)
    fillings.emplace_back(grid.counts[i], std::sqrt(grid.fillings[i].spots.size()));
  std::ranges::sort(fillings, std::greater());
  double cost = grid.blocks * static_cast<double>(shots_of_a_block);
  for (std::size_t i = 0; i < fillings.size(); ++i)
    cost += i < room ? 1 : fillings[i].first * fillings[i].second;
  return cost;
}

std::optional<CutForm> cut_form(const Framing& framing, const GridWriter& writer,
                                std::size_t room) {
  Point size = best_block_size(framing, writer.reach, writer.max_open_area);
  CutForm cut{&framing, best_dealing(framing, size, writer)};
  const Coord shots = shots_of_block(cut.dealing, size);
  const Coord parts = size.x * size.y * std::ssize(framing.parts());
  if (2 * shots > parts || (shots > 1 && !is_fine(framing, size))) return std::nullopt;
  // What only a large block breaks is the overhang.
  for (Coord side = writer.reach;
       !obeys_rules(framing, cut.dealing, full_filling(framing, size), writer);) {
    if (size == Point{1, 1}) return std::nullopt;
    for (const Point before = size; size == before; side -= side / 16 + 1)
      size = best_block_size(framing, side, writer.max_open_area);
  }
  cut.grid = cut_into_blocks(framing, periodic::even_cuts(framing.size().x, size.x),
                             periodic::even_cuts(framing.size().y, size.y));
  cut.cost = cost_of(cut.grid, shots, room);
  return cut;
}

void add_region_shares(const LayerWork& work, const periodic::Area& area, double blocks,
                       std::vector<double>& shares) {
  const auto place = [](Coord length, int i) {
    return length * (2 * i + 1) / (Coord{2} * kPointsForRegions);
  };
  for (int row = 0; row < kPointsForRegions; ++row) {
    for (int column = 0; column < kPointsForRegions; ++column) {
      const Point at = area.bounds.low +
                       Point{place(area.bounds.width(), column), place(area.bounds.height(), row)};
      shares[work.regions.holding_centre({at, at})] += blocks;
    }
  }
}

void add_demands(const LayerWork& work, std::size_t layer, std::size_t room, const Poll& poll,
                 std::vector<AreaDemand>& demands) {
  const periodic::Survey& survey = *work.survey;
  std::vector<std::vector<const periodic::Area*>> areas_of_form(survey.forms.size());
  for (const periodic::Area& area : survey.areas) areas_of_form[area.form].push_back(&area);
  std::map<std::uint64_t, std::size_t> by_motif;
  for (std::size_t form = 0; form < survey.forms.size(); ++form) {
    std::optional<CutForm> best;
    for (const Framing& framing : survey.forms[form]) {
      poll();
      std::optional<CutForm> cut = cut_form(framing, work.writer, room);
      if (cut && (!best || cut->cost < best->cost)) best = std::move(cut);
    }
    if (!best) continue;
    const auto [number, is_new] = by_motif.try_emplace(best->framing->motif_hash(), demands.size());
    if (is_new) demands.push_back({&work, layer, best->framing, best->dealing});
    AreaDemand& demand = demands[number->second];
    demand.forms.push_back(form);
    demand.region_shares.resize(work.regions.size());
    for (std::size_t i = 0; i < best->grid.fillings.size(); ++i) {
      demand.blocks[best->grid.fillings[i]] +=
          best->grid.counts[i] * static_cast<double>(areas_of_form[form].size());
    }
    for (const periodic::Area* area : areas_of_form[form])
      add_region_shares(work, *area, best->grid.blocks, demand.region_shares);
  }
}

}  // namespace

std::vector<Filling> Dealing::deal(const Filling& block) const {
  std::map<std::tuple<int, Coord, Coord>, Filling> dealt;
  for (const Spot& spot : block.spots) {
    if (const int group = group_of_part[spot.part]; group >= 0)
      dealt[{group, spot.row % stride.y, spot.column % stride.x}].spots.push_back(spot);
  }
  std::vector<Filling> fillings;
  for (auto& [key, filling] : dealt) {
    Rect range;
    for (const Spot& spot : filling.spots)
      range.include(periodic::one_site({spot.column, spot.row}));
    for (Spot& spot : filling.spots) {
      spot.column -= static_cast<std::int32_t>(range.low.x);
      spot.row -= static_cast<std::int32_t>(range.low.y);
    }
    filling.size = range.high - range.low;
    fillings.push_back(std::move(filling));
  }
  return fillings;
}

bool is_makeable(const Figures& figures, const GridWriter& writer) {
  const Pattern pattern = make_pattern(figures, writer.max_shot);
  if (std::max(pattern.size.x, pattern.size.y) > writer.reach) return false;
  Rects bars = figures.bars;
  const Point corner = figures.bounds().low;
  for (Rect& bar : bars) bar = bar + -corner;
  std::ranges::sort(bars, lies_before);
  if (bars != pattern.parts.bars) return false;
  if (pattern.parts.pieces.empty()) return !broken_rule(pattern, writer);
  return makeable_curved_patterns(pattern, writer) == std::vector{pattern};
}

std::vector<AreaDemand> demands_of_areas(const std::vector<LayerWork>& layers,
                                         const StencilSpace& space, const Poll& poll) {
  const Coord reach = space.writer().reach;
  const auto room = static_cast<std::size_t>(space.capacity() / space.area({reach, reach}));
  std::vector<AreaDemand> demands;
  for (std::size_t layer = 0; layer < layers.size(); ++layer)
    add_demands(layers[layer], layer, room, poll, demands);
  for (AreaDemand& demand : demands) {
    const double all = std::reduce(demand.region_shares.begin(), demand.region_shares.end());
    for (double& share : demand.region_shares) share /= all;
  }
  return demands;
}

}  // namespace eblow::osp::design
