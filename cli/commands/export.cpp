#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/shared/inputs.hpp"
#include "cli/shared/summary.hpp"
#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "lp/mps.hpp"
#include "osp/planning/model_export.hpp"

namespace eblow::cli {
namespace {

class ExportCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Write a table's optimisation model as MPS";
    syntax.description =
        "Writes a minimisation for another solver. 'exact' is the E-BLOW paper's integer program "
        "(2), whose optimum is the fewest shots; 'simplified' is its formulation (3), whose "
        "optimum is minus a profit. Both need a rows table. 'bound' is the LP whose optimum, "
        "rounded up, is the lower bound before any branching.";
    syntax.examples = {{"export table.csv --model bound -o bound.mps",
                        "Have another solver confirm the lower bound"}};
    describe_table(syntax, table_path_);
    syntax.output("-o,--output", "MODEL.mps", output_, "Write the model here").required();
    syntax.choice("--model", kind_,
                  {{"exact", osp::planning::ModelKind::exact},
                   {"simplified", osp::planning::ModelKind::simplified},
                   {"bound", osp::planning::ModelKind::bound}},
                  "Which model");
    describe_stencil(syntax, stencil_, "The stencil's size, in place of the table's");
  }

  ExitCode run() override {
    const osp::Table table = load_table(table_path_);
    const lp::Model model =
        export_model(table, choose_stencil(stencil_, table, table_path_), kind_);
    write_output(output_, to_mps(model));
    print_summary(fmt::format("{}: {}, {}, {}\n", output_, count_of(model.row_count(), "row"),
                              count_of(model.column_count(), "column"),
                              count_of(model.nonzero_count(), "nonzero")));
    return ExitCode::success;
  }

 private:
  std::string table_path_;
  std::string output_;
  osp::planning::ModelKind kind_ = osp::planning::ModelKind::bound;
  std::optional<osp::Size> stencil_;
};

}  // namespace

std::unique_ptr<Command> make_export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace eblow::cli
