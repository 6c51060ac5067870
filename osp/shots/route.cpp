#include "osp/shots/route.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "lp/support/input_error.hpp"
#include "osp/layout/regions.hpp"
#include "osp/shots/short_path.hpp"

namespace eblow::osp::shots {
namespace {

using layout::Coord;
using layout::Rect;

// Small fields are read together, since each reading also unpacks what lies around it.
constexpr Length kShortestStretch{100 * kTicksPerUnit};
// With these two, even a wide and empty job is walked in seconds.
constexpr std::int64_t kMostStretchesInARow = 64;
constexpr std::int64_t kMostFieldRows = 1'000'000;

// What the first walk finds in a stretch.
struct Finding {
  Stretch stretch{};
  std::int64_t fields = 0;
  std::vector<Rect> oversized{};
};

void put_in_path_order(Field& field, bool runs_left, const Poll& poll) {
  std::vector<Spot> centres;
  centres.reserve(field.shots.size());
  for (const Shot& shot : field.shots) centres.push_back(centre_from(field.window.low, shot));
  std::vector<std::uint32_t> path = short_path(centres, poll);
  if ((centres[path.front()].x > centres[path.back()].x) != runs_left) std::ranges::reverse(path);

  std::vector<Shot> ordered;
  ordered.reserve(path.size());
  for (std::size_t i = 0; i < path.size(); ++i) {
    ordered.push_back(std::move(field.shots[path[i]]));
    if (i > 0) field.path_length += distance(centres[path[i - 1]], centres[path[i]]);
  }
  field.shots = std::move(ordered);
}

}  // namespace

// All stretches of one region that may have a shot, row by row.
struct Route::Block {
  Stretch at(std::int64_t number) const {
    const std::int64_t first = fields.low.x + number % in_a_row * length;
    return {region, fields.low.y + number / in_a_row, first,
            std::min(first + length - 1, fields.high.x)};
  }
  std::int64_t size() const { return in_a_row * (fields.height() + 1); }

  int region;
  Rect fields;  // the first and last column and row
  std::int64_t length;
  std::int64_t in_a_row;
};

Route::Route(const Job& job, Length field, const Control& control)
    : job_(job), control_(control), side_(field_side(field, job.unit())) {
  survey();
  wind();
}

Route::Grid Route::grid_of(int region) const {
  const Rect die = job_.die();
  const auto [columns, rows] = job_.regions();
  return {{die.low.x, die.high.x, columns, region % columns, side_},
          {die.low.y, die.high.y, rows, region / columns, side_}};
}

std::vector<Route::Block> Route::lay_out_blocks() const {
  const Rect extent = job_.extent();
  if (extent.is_empty()) return {};
  if (extent.height() / side_ * job_.regions().columns > kMostFieldRows) {
    throw InputError({"--field"},
                     fmt::format("fields of {} um make more than the limit of {} rows of fields",
                                 to_string(job_.unit() * side_), kMostFieldRows),
                     "give the side of a field in um, such as 100");
  }
  const layout::RegionGrid regions(job_.die(), job_.regions());
  // The outer regions also take what lies beyond the die.
  const auto span = [](const layout::Bands& bands, int band, Coord low, Coord high) {
    return std::pair(band > 0 ? std::max(low, bands.start(band) - 1) : low,
                     band + 1 < bands.count() ? std::min(high, bands.start(band + 1)) : high);
  };
  std::vector<Block> blocks;
  for (int region = 0; region < static_cast<int>(regions.size()); ++region) {
    const int across = regions.columns.count();
    const auto [left, right] = span(regions.columns, region % across, extent.low.x, extent.high.x);
    const auto [bottom, top] = span(regions.rows, region / across, extent.low.y, extent.high.y);
    if (left > right || bottom > top) continue;
    const Grid grid = grid_of(region);
    const Rect fields{{grid.columns.holding(2 * left), grid.rows.holding(2 * bottom)},
                      {grid.columns.holding(2 * right), grid.rows.holding(2 * top)}};
    const std::int64_t columns = fields.width() + 1;
    const std::int64_t length = std::max(kShortestStretch / job_.unit() / side_,
                                         layout::divide_up(columns, kMostStretchesInARow));
    blocks.push_back({region, fields, length, layout::divide_up(columns, length)});
  }
  return blocks;
}

// Keeps the stretches that have a shot. For now, `first_field` is the count of their fields.
void Route::survey() {
  const std::vector<Block> blocks = lay_out_blocks();
  std::int64_t count = 0;
  for (const Block& block : blocks) count += block.size();
  auto block = blocks.begin();
  std::int64_t before_block = 0;
  const auto stretch_at = [&](std::size_t number) {
    const auto place = static_cast<std::int64_t>(number);
    if (place - before_block == block->size()) before_block += (block++)->size();
    return block->at(place - before_block);
  };
  const auto look = [&](const Stretch& stretch) {
    Finding finding{stretch};
    const FieldBands bands = grid_of(stretch.region).columns;
    std::vector<std::int64_t> columns;
    for (const Shot& shot : shots_of(stretch)) {
      const std::int64_t column = bands.holding(shot.doubled_centre().x);
      if (columns.empty() || column != columns.back()) columns.push_back(column);
      if (std::max(shot.bounds.width(), shot.bounds.height()) > side_) {
        finding.oversized.push_back(shot.bounds);
      }
    }
    std::ranges::sort(columns);
    finding.fields = std::unique(columns.begin(), columns.end()) - columns.begin();
    return finding;
  };
  std::size_t oversized = 0;
  Rect example;
  walk("fields", count, stretch_at, look, [&](const Finding& finding) {
    if (finding.fields == 0) return;
    stretches_.emplace_back(finding.stretch).first_field = finding.fields;
    if (oversized == 0 && !finding.oversized.empty()) example = finding.oversized.front();
    oversized += finding.oversized.size();
  });
  if (oversized == 0) return;
  const auto um = [&](Coord length) { return to_string(job_.unit() * length); };
  control_.warn(fmt::format(
      "{} larger than a field of {} um, such as the one of {} x {} um at {}, {}; check --field",
      oversized == 1 ? "1 shot is" : fmt::format("{} shots are", oversized), um(side_),
      um(example.width()), um(example.height()), um(example.low.x), um(example.low.y)));
}

// Turns every other row that has a shot, and numbers the fields.
void Route::wind() {
  bool runs_left = false;
  for (auto row = stretches_.begin(); row != stretches_.end();) {
    const auto end = std::find_if(row, stretches_.end(), [&](const Stretch& stretch) {
      return stretch.region != row->region || stretch.row != row->row;
    });
    if (runs_left) std::reverse(row, end);
    std::for_each(row, end, [&](Stretch& stretch) { stretch.runs_left = runs_left; });
    runs_left = !runs_left && end != stretches_.end() && end->region == row->region;
    row = end;
  }
  std::int64_t fields = 0;
  for (Stretch& stretch : stretches_) fields += std::exchange(stretch.first_field, fields);
}

std::vector<Shot> Route::shots_of(const Stretch& stretch) const {
  const Grid grid = grid_of(stretch.region);
  const layout::RegionGrid regions(job_.die(), job_.regions());
  const Rect window{
      {grid.columns.start(stretch.first_column), grid.rows.start(stretch.row)},
      {grid.columns.start(stretch.last_column + 1), grid.rows.start(stretch.row + 1)}};
  std::vector<Shot> shots = job_.shots_centred_in(window);
  std::erase_if(shots, [&](const Shot& shot) {
    return regions.holding_centre(shot.bounds) != static_cast<std::size_t>(stretch.region);
  });
  return shots;
}

std::vector<Field> Route::fields_of(const Stretch& stretch) const {
  const Grid grid = grid_of(stretch.region);
  std::vector<Shot> shots = shots_of(stretch);
  // The order then follows from the shots alone, however the file holds them.
  std::ranges::sort(shots, [](const Shot& a, const Shot& b) {
    if (a.doubled_centre() != b.doubled_centre()) return a.doubled_centre() < b.doubled_centre();
    return std::tie(a.bounds.low, a.character, a.corners) <
           std::tie(b.bounds.low, b.character, b.corners);
  });
  std::vector<Field> fields;
  for (Shot& shot : shots) {
    const layout::Point corner{grid.columns.start(grid.columns.holding(shot.doubled_centre().x)),
                               grid.rows.start(stretch.row)};
    if (fields.empty() || fields.back().window.low != corner) {
      fields.push_back({stretch.region, 0, {corner, corner + layout::Point{side_, side_}}});
    }
    fields.back().shots.push_back(std::move(shot));
  }
  if (stretch.runs_left) std::ranges::reverse(fields);
  std::int64_t number = stretch.first_field;
  for (Field& field : fields) {
    field.number = number++;
    put_in_path_order(field, stretch.runs_left, control_.poll());
  }
  return fields;
}

}  // namespace eblow::osp::shots
