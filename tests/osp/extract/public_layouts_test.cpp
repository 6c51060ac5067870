#include <gtest/gtest.h>

#include <fstream>
#include <map>
#include <sstream>

#include "osp/extract/extraction.hpp"
#include "osp/io/number.hpp"
#include "osp/io/table_file.hpp"
#include "tests/support/flatten.hpp"

// Against figures and tables that KLayout made from five public chips.
namespace eblow::osp::layout {
namespace {

using Line = std::map<std::string, std::string>;

std::string shared(const std::string& path) { return EBLOW_SHARED_DIR "/" + path; }

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

std::vector<Line> read_lines(const std::string& path) {
  std::ifstream file(path);
  std::string header;
  file >> header;
  const std::vector<std::string> keys = split(header, ',');
  std::vector<Line> lines;
  for (std::string text; std::getline(file >> std::ws, text);) {
    const std::vector<std::string> cells = split(text.substr(0, text.find('\r')), ',');
    Line& line = lines.emplace_back();
    for (std::size_t i = 0; i < keys.size(); ++i) line[keys[i]] = cells.at(i);
  }
  return lines;
}

std::vector<Chip> read_chip(const std::string& file, const std::vector<Layer>& layers) {
  return to_chips({read_layout(shared("layouts/" + file), {.layers = layers})}, {});
}

TEST(SlowPublicLayouts, CountsAndFlatAreasMatch) {
  std::vector<Line> lines = read_lines(shared("layouts/expected.csv"));
  if (lines.empty()) GTEST_SKIP() << "the public layouts are absent";
  for (Line& line : lines) {
    SCOPED_TRACE(line["file"] + ' ' + line["layer"]);
    const Layer layer = parse_layer(line["layer"]).value();
    const Chip chip = std::move(read_chip(line["file"], {layer}).front());
    EXPECT_EQ(chip.top().name, line["top_cell"]);
    EXPECT_EQ(std::to_string(chip.hierarchy.cells.size()), line["cells"]);
    EXPECT_EQ(std::to_string(chip.hierarchy.placements), line["placements"]);
    // Square nanometres are millionths of a square micrometre, as ticks are of a unit.
    EXPECT_EQ(area(flatten(chip, layer)), parse_length(line["flat_area_um2"], {}).to_double());
  }
}

ExtractOptions options_of(Line& recipe) {
  const std::vector<std::string> grid = split(recipe["regions"], 'x');
  ExtractOptions options{
      .writer = {.apertures = {parse_length(recipe["aperture"], {})},
                 .stencils = {parse_size(recipe["stencil"], {})},
                 .max_shot = parse_length(recipe["max_shot"], {}),
                 .rows = recipe["mode"] == "rows",
                 .regions = RegionCounts{std::stoi(grid.at(0)), std::stoi(grid.at(1))}}};
  for (const std::string& layer : split(recipe["layers"], ' ')) {
    options.layers.push_back(parse_layer(layer).value());
  }
  return options;
}

TEST(SlowPublicLayouts, RecipesGiveThePublishedTables) {
  std::vector<Line> recipes = read_lines(shared("instances/real/recipes.csv"));
  if (recipes.empty()) GTEST_SKIP() << "the public tables are absent";
  for (Line& recipe : recipes) {
    SCOPED_TRACE(recipe["table"]);
    const ExtractOptions options = options_of(recipe);
    const Extraction extraction = extract(read_chip(recipe["layout"], options.layers), options);
    const Table published = read_table(shared("instances/real/" + recipe["table"]));
    ASSERT_EQ(extraction.table.characters.size(), published.characters.size() + 1);
    std::int64_t counted_twice = 0;
    for (const CharId id : published.characters.ids()) {
      const Character& ours = extraction.table.characters[id];
      const Character& theirs = published.characters[id];
      ASSERT_EQ(ours.name, theirs.name);
      ASSERT_EQ(ours.box, theirs.box) << ours.name;
      for (std::size_t region = 0; region < ours.repeats.size(); ++region) {
        ASSERT_LE(ours.repeats[region], theirs.repeats[region]) << ours.name;
        counted_twice += theirs.repeats[region] - ours.repeats[region];
      }
      ASSERT_LE(ours.vsb_shots, theirs.vsb_shots) << ours.name;
    }
    // This layout places some cells twice on one spot, and the published table counts both.
    EXPECT_EQ(counted_twice, recipe["layout"] == "gf180_sram512x8.gds.gz" ? 679 : 0);
    EXPECT_EQ(std::to_string(extraction.uncovered_shots.count()), recipe["vsb_shots_in_top"]);
  }
}

}  // namespace
}  // namespace eblow::osp::layout
