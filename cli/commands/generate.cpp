#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/shared/inputs.hpp"
#include "cli/shared/summary.hpp"
#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "lp/support/limits.hpp"
#include "lp/support/text.hpp"
#include "osp/io/number.hpp"
#include "osp/io/table_file.hpp"
#include "osp/model/synthetic.hpp"

namespace eblow::cli {
namespace {

using osp::Interval;
using osp::Length;

constexpr double kLargestCount = 1e9;
constexpr double kLargestBlankPercent = 49.9;

Length parse_positive_length(std::string_view text, const Location& where) {
  const Length length = osp::parse_length(text, where);
  if (length > Length{}) return length;
  throw InputError(where, quote(text) + " is out of range", "give a length above 0");
}

template <typename Number>
auto number_parser(Range range) {
  return [range](std::string_view text, const Location& where) {
    return parse_number<Number>(text, range, where);
  };
}

// Takes "4:19", or one value for both ends.
template <typename Target, typename Parser>
Argument::Store interval_store(Target& target, Parser parse) {
  return [&target, parse](const std::string& text, const Location& where) {
    const std::size_t colon = text.find(':');
    const auto low = parse(text.substr(0, colon), where);
    const auto high = parse(text.substr(colon + 1), where);
    if (high < low) throw InputError(where, quote(text) + " is empty", "put the lower end first");
    target = {low, high};
  };
}

template <typename Value>
std::string spell(Interval<Value> interval) {
  return fmt::format("{}:{}", interval.low, interval.high);
}

class GenerateCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Make a synthetic character table";
    syntax.description =
        "Draws a table at random, in um. The same options and seed give the same file. The "
        "defaults "
        "give tables shaped like the benchmarks of the E-BLOW paper. For MIN:MAX, one value will "
        "do.";
    syntax.examples = {
        {"generate --candidates 1000 --stencil 1000x1000 -o rows.csv",
         "A rows table with ten regions"},
        {"generate --mode free --width 20:100 --height 20:100 --stencil 900x900 -o free.csv",
         "A free table whose sizes vary five-fold"}};
    syntax.output("-o,--output", "TABLE.csv", output_, "Write the table here").required();
    describe_stencil(syntax, stencil_, "The stencil's size").required();
    syntax.number("--candidates", "N", shape_.candidates, {.high = limits::kCandidates},
                  "Lines of the table");
    syntax.number("--regions", "P", shape_.regions, {.low = 1, .high = limits::kRegions},
                  "Regions that are written side by side");
    syntax.choice("--mode", shape_.rows, {{"rows", true}, {"free", false}},
                  "In rows, all boxes share one height and the same vertical blanks");
    syntax.number("--seed", "N", shape_.seed, {}, "Seed of the random choices");
    describe_boxes(syntax);
    describe_shots(syntax);
  }

  ExitCode run() override {
    shape_.stencil = *stencil_;
    write_output(output_, format_table(synthetic_table(shape_)));
    print_summary(fmt::format(
        "{}: {}, {}, stencil {}\n", output_, count_of(shape_.candidates, "candidate"),
        count_of(shape_.regions, "region"), cli::describe(shape_.stencil, osp::Unit::um)));
    return ExitCode::success;
  }

 private:
  void describe_boxes(Syntax& syntax) {
    using osp::BlankShape;
    syntax.section("Boxes");
    syntax
        .option("--width", "MIN:MAX", interval_store(shape_.width, parse_positive_length),
                "Box widths")
        .defaults_to(to_string(shape_.width.high));
    syntax
        .option("--height", "MIN:MAX", interval_store(shape_.height, parse_positive_length),
                "Box heights; in rows, all take MAX")
        .defaults_to(to_string(shape_.height.high));
    syntax
        .option("--blanks", "MIN:MAX",
                interval_store(shape_.blank_percent,
                               number_parser<double>({.high = kLargestBlankPercent})),
                "Each blank in percent of its side, below 50")
        .defaults_to(fmt::format("{} in rows, else {}", spell(osp::kRowsBlankPercent),
                                 spell(osp::kFreeBlankPercent)));
    syntax.choice("--blank-shape", shape_.blank_shape,
                  {{"independent", BlankShape::independent},
                   {"centred", BlankShape::centred},
                   {"lopsided", BlankShape::lopsided}},
                  "Opposite blanks are unrelated, equal, or nearly all on one side");
    const auto set_row_blank = [this](const std::string& text, const Location& where) {
      shape_.row_blank = osp::parse_length(text, where);
    };
    syntax
        .option("--row-blank", "UM", set_row_blank,
                "The blank below and above each pattern in rows")
        .defaults_to(to_string(shape_.row_blank));
    const auto set_grid = [this](const std::string& text, const Location& where) {
      shape_.grid = parse_positive_length(text, where);
    };
    syntax.option("--grid", "UM", set_grid, "The step of sizes and blanks; 0.001 is 1 nm")
        .defaults_to(to_string(shape_.grid));
  }

  void describe_shots(Syntax& syntax) {
    syntax.section("Shots");
    syntax
        .option(
            "--shots", "MIN:MAX",
            interval_store(shape_.vsb_shots, number_parser<int>({.low = 1, .high = kLargestCount})),
            "Shots for one pattern without the stencil")
        .defaults_to(spell(shape_.vsb_shots));
    syntax
        .option("--repeats", "MIN:MAX",
                interval_store(shape_.repeats, number_parser<int>({.high = kLargestCount})),
                "Occurrences in each region")
        .defaults_to(spell(shape_.repeats));
    syntax.number("--skew", "X", shape_.skew, {.high = 2},
                  "Gives repeats a long tail: the k-th commonest of N repeats (N/k)^X times more");
    syntax.number("--region-bias", "FACTOR", shape_.region_bias, {.low = 1, .high = 1000},
                  "Each candidate repeats this many times more in one region");
    syntax.number("--required", "PERCENT", shape_.required_percent, {.high = 100},
                  "The share of candidates marked always");
  }

  std::string output_;
  std::optional<osp::Size> stencil_;
  osp::SyntheticShape shape_;
};

}  // namespace

std::unique_ptr<Command> make_generate_command() { return std::make_unique<GenerateCommand>(); }

}  // namespace eblow::cli
