#include "tests/fuzz/targets.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "lp/mps.hpp"
#include "osp/extract/extraction.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/model/check.hpp"
#include "osp/model/matching.hpp"
#include "osp/stencil/patterns_file.hpp"

namespace eblow::fuzz {
namespace {

constexpr std::int64_t kMostPivots = 200;
constexpr std::int64_t kMostPlacements = 100;

void require(bool holds, const char* property) {
  if (!holds) throw std::logic_error(property);
}

template <typename Job>
bool accepts(const Job& job) {
  try {
    job();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

// It has the names of the plans in the corpus.
const osp::Table& table_for_plans() {
  static const osp::Table kTable = osp::parse_table(
      "name,width,height,blank_left,blank_right,blank_top,vsb_shots,repeats_1,repeats_2,use\n"
      "nand2,40,40,9.1,4.4,5,71,6,12,always\ndff,40,40,5.5,10.7,0,169,7,0,\nring,9,9,1,1,1,5,1,1,"
      "never\n");
  return kTable;
}

// It has the names of the bases in the corpus. Its optimum is -16.
const lp::Model& model_for_bases() {
  static const lp::Model kModel = [] {
    lp::Model model;
    const lp::Col x = model.add_column(-1, {0, 4}, {}, "X");
    const lp::Col y = model.add_column(-2, {-lp::kInfinity, lp::kInfinity}, {}, "Y");
    const lp::Col z = model.add_column(1, {0, lp::kInfinity}, {}, "LONG Z");
    model.add_row({-lp::kInfinity, 10}, {{x, 1}, {y, 1}}, "CAP");
    model.add_row({-2, 5}, {{x, 1}, {y, -1}}, "SPAN");
    model.add_row({0, 0}, {{z, 1}}, "LINK");
    return model;
  }();
  return kModel;
}

bool has_crossing_row(const lp::Model& model) {
  const std::vector<lp::Row> rows = model.rows().to_vector();
  return std::any_of(rows.begin(), rows.end(), [&](lp::Row row) {
    return model.bounds(row).lower > model.bounds(row).upper;
  });
}

// A third of the largest cell's side, in whole database units.
osp::Length aperture_for(const osp::layout::Chip& chip) {
  std::int64_t side = 0;
  for (const osp::layout::Rect& outline : chip.hierarchy.outlines) {
    if (!outline.is_empty()) side = std::max({side, outline.width(), outline.height()});
  }
  return chip.library.unit * std::min(side / 3 + 1, osp::kMaxLength / chip.library.unit);
}

// Minutes of work are legal, so it keeps to chips of few placements, and cuts them into few pieces.
void extract_first_layer(const osp::layout::Library& library) {
  const std::vector<osp::layout::Chip> chips = osp::layout::to_chips({library}, {});
  if (chips.front().hierarchy.placements > kMostPlacements) return;
  const osp::Length side = aperture_for(chips.front());
  const osp::layout::ExtractOptions options{.layers = {*osp::layout::parse_layer("1/0")},
                                            .writer = {.apertures = {side},
                                                       .stencils = {{side, side}},
                                                       .max_shot = side,
                                                       .regions = osp::RegionCounts{2, 2}},
                                            .threads = 1};
  const osp::Table table = extract(chips, options).table;
  require(accepts([&] { validate(table); }), "an extracted table is valid");
}

}  // namespace

bool table(std::string_view bytes) {
  osp::Table read;
  if (!accepts([&] { read = osp::parse_table(bytes); })) return false;
  validate(read);
  const osp::Table again = osp::parse_table(format_table(read));
  require(again.characters == read.characters && again.stencil == read.stencil &&
              again.unit == read.unit,
          "a table survives writing and reading");
  return true;
}

bool plan(std::string_view bytes) {
  osp::Plan read;
  const osp::Plan defaults{.stencil = {osp::kMaxLength, osp::kMaxLength}};
  if (!accepts([&] { read = osp::parse_plan(bytes, "plan", {}, defaults); })) return false;
  require(osp::parse_plan(format_plan(read)) == read, "a plan survives writing and reading");
  accepts([&] { check_plan(table_for_plans(), read); });
  return true;
}

bool mps(std::string_view bytes) {
  lp::Model model;
  if (!accepts([&] { model = lp::parse_mps(bytes, "model").model; })) return false;
  if (!has_crossing_row(model)) lp::parse_mps(to_mps(model), "written");
  lp::Solver(model).solve({.iteration_limit = kMostPivots});
  return true;
}

bool cplex(std::string_view bytes) {
  lp::Model model;
  if (!accepts([&] { model = lp::parse_model(bytes, "model.lp").model; })) return false;
  lp::Solver(model).solve({.iteration_limit = kMostPivots});
  return true;
}

bool basis(std::string_view bytes) {
  lp::Basis read;
  if (!accepts([&] { read = lp::parse_basis(bytes, "basis", model_for_bases()); })) return false;
  lp::Solver solver(model_for_bases());
  solver.set_basis(read);
  const lp::Solution& solution = solver.solve({.iteration_limit = kMostPivots});
  require(solution.status == lp::Status::optimal && std::abs(solution.objective + 16) < 1e-6,
          "every basis leads to the optimum");
  return true;
}

bool gds(std::string_view bytes) {
  osp::layout::Library library;
  if (!accepts([&] { library = osp::layout::parse_layout(bytes, "layout"); })) return false;
  accepts([&] { to_patterns(library); });
  accepts([&] { extract_first_layer(library); });
  return true;
}

// The format is told by content, so the two differ in their corpus alone.
bool oasis(std::string_view bytes) { return gds(bytes); }

}  // namespace eblow::fuzz
