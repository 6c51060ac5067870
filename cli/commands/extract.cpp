#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/shared/inputs.hpp"
#include "cli/shared/layouts.hpp"
#include "cli/shared/summary.hpp"
#include "cli/shared/writer_arguments.hpp"
#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "lp/support/text.hpp"
#include "osp/extract/extraction.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/stencil/patterns_file.hpp"

namespace eblow::cli {
namespace {

namespace layout = osp::layout;

class ExtractCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Make a character table from chip layouts in GDSII or OASIS";
    syntax.description =
        "What each cell draws on each layer, in each orientation, is cut into tiles that fit the "
        "aperture. Equal tiles are one candidate. Several layouts give one table, for a stencil "
        "that serves them all. Shots that no candidate covers go into the line '(uncovered)'.\n\n"
        "Without --layer, it lists the layers that the layouts have.";
    syntax.examples = {{"extract chip.gds", "List the layers"},
                       {"extract chip.gds --layer 66/20 --aperture 4 --max-shot 1 --stencil 95x95 "
                        "--mode rows -o table.csv --patterns patterns.gds",
                        "Extract one layer"}};
    syntax.inputs("", "LAYOUT.gds", layout_paths_, "A layout in GDSII or OASIS, plain or gzipped");
    describe_required(syntax);

    syntax.section("Options");
    describe_writer_key(syntax, *osp::find_writer_key("regions"), options_.writer);
    describe_tops(syntax, tops_);
    describe_skip_missing(syntax, skips_missing_cells_);
    syntax.output("--patterns", "PATTERNS.gds", patterns_path_,
                  "Save each candidate's geometry, for drawing the stencil; as OASIS if the name "
                  "ends in .oas");
    syntax.inputs("--known", "PATTERNS.gds", known_paths_,
                  "Reuse the names of an earlier extraction wherever the geometry is equal");
    syntax.number("--threads", "N", options_.threads, {0, 1024}, "Threads to use; 0 for all cores");
    syntax.flag("-q,--quiet", is_quiet_, "Show no progress");
  }

  ExitCode run() override {
    if (options_.layers.empty()) refuse_with_layers();
    check_required();
    osp::JobOptions listeners;
    if (!is_quiet_) listeners.on_progress = ProgressLine();
    const osp::Control control(listeners);

    std::vector<layout::PatternSet> known;
    known.reserve(known_paths_.size());
    for (const std::string& path : known_paths_)
      known.push_back(load_patterns_file(path, skips_missing_cells_));
    std::vector<layout::Library> libraries;
    for (const std::string& path : layout_paths_) {
      control.progress("reading " + printable(path));
      libraries.push_back(read(path));
    }
    const std::vector<layout::Chip> chips = to_chips(std::move(libraries), tops_);
    const layout::Extraction extraction = extract(chips, options_, known, control);

    for (const std::string& warning : extraction.warnings) warn(warning);
    write(extraction);
    print_summary(summarise(chips, extraction));
    return ExitCode::success;
  }

 private:
  // The parser does not demand these, so that the layers can be listed without them.
  void describe_required(Syntax& syntax) {
    syntax.section("Required options");
    describe_layers(syntax, options_.layers);
    for (const char* key : {"aperture", "max-shot", "stencil"}) {
      describe_writer_key(syntax, *osp::find_writer_key(key), options_.writer).is_repeatable =
          false;
    }
    syntax.choice(
        "--mode", options_.writer.rows, {{"rows", true}, {"free", false}},
        "'rows' gives all candidates the smallest vertical blank; 'free' leaves each its own");
    syntax.output("-o,--output", "TABLE.csv", table_path_, "Write the table here");
  }

  void check_required() {
    std::vector<std::string> missing;
    if (options_.writer.apertures.empty()) missing.emplace_back("--aperture");
    if (!options_.writer.max_shot) missing.emplace_back("--max-shot");
    if (options_.writer.stencils.empty()) missing.emplace_back("--stencil");
    if (!options_.writer.rows) missing.emplace_back("--mode");
    if (table_path_.empty()) missing.emplace_back("--output");
    if (missing.empty()) return;
    throw InputError({std::string(kProgram)},
                     join(missing, ", ") + (missing.size() == 1 ? " is required" : " are required"),
                     fmt::format("see '{} extract --help'", kProgram));
  }

  layout::Library read(const std::string& path) const {
    return layout::read_layout(path, {.layers = options_.layers,
                                      .skip_missing_cells = skips_missing_cells_,
                                      .expand_repeated_shapes = true});
  }

  [[noreturn]] void refuse_with_layers() const {
    std::string mend = "choose with --layer L/D, once for each layer";
    for (const std::string& path : layout_paths_) {
      mend += "\n  " + layout::describe_layers(read(path));
    }
    throw InputError({std::string(kProgram)}, "no --layer is given", mend);
  }

  // The two files belong together, so neither replaces an old one until both are written.
  void write(const layout::Extraction& extraction) const {
    std::optional<OutputFile> patterns;
    if (!patterns_path_.empty()) {
      patterns.emplace(patterns_path_)
          .write(format_patterns(extraction.patterns, layout::format_for_name(patterns_path_)));
    }
    write_output(table_path_, format_table(extraction.table));
    if (patterns) patterns->commit();
  }

  std::string summarise(const std::vector<layout::Chip>& chips,
                        const layout::Extraction& extraction) const {
    Summary summary;
    for (const layout::Chip& chip : chips) {
      summary.add("layout",
                  fmt::format("{}: top cell {}, {}, {}", chip.library.file, chip.top().name,
                              count_of(chip.hierarchy.cells.size(), "cell"),
                              count_of(chip.hierarchy.placements, "placement")));
    }
    summary.add("candidates", std::to_string(extraction.patterns.patterns.size()));
    if (!known_paths_.empty()) summary.add("known names", std::to_string(extraction.known_names));
    summary.add("in cells", count_of(extraction.shots_in_cells.count(), "shot"));
    summary.add("uncovered", count_of(extraction.uncovered_shots.count(), "shot"));
    summary.add("table", table_path_);
    if (!patterns_path_.empty()) summary.add("patterns", patterns_path_);
    return summary.text();
  }

  std::vector<std::string> layout_paths_;
  std::vector<std::string> known_paths_;
  std::vector<std::string> tops_;
  std::string table_path_;
  std::string patterns_path_;
  bool skips_missing_cells_ = false;
  bool is_quiet_ = false;
  layout::ExtractOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_extract_command() { return std::make_unique<ExtractCommand>(); }

}  // namespace eblow::cli
