#include <fmt/core.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <optional>
#include <utility>

#include "cli/commands/commands.hpp"
#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "cli/system/signals.hpp"
#include "lp/mps.hpp"
#include "lp/solver.hpp"
#include "osp/io/csv.hpp"

namespace eblow::cli {
namespace {

using lp::Status;

// Page faults would take up to half of a short run. So malloc is told to keep what is freed, and
// the start of its heap is put on huge pages. These are only hints, and may fail.
void avoid_page_faults() {
#ifdef __GLIBC__
  constexpr int kHeapBytes = 512 << 20;  // of addresses; only what is used takes memory
  constexpr int kLargestMmapThreshold = 32 << 20;
  constexpr int kProbeBytes = 1 << 20;  // more than the heap has to spare, so that it grows
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (::getrlimit(resource, &limit) != 0 || limit.rlim_cur / 4 < kHeapBytes) return;
  }
  ::mallopt(M_MMAP_THRESHOLD, kLargestMmapThreshold);
  ::mallopt(M_TRIM_THRESHOLD, 2 * kHeapBytes);
  ::mallopt(M_TOP_PAD, kHeapBytes);
  const std::unique_ptr<char[]> probe(new (std::nothrow) char[kProbeBytes]);
  ::mallopt(M_TOP_PAD, kProbeBytes);
  if (!probe) return;
  const std::size_t into_page = reinterpret_cast<std::uintptr_t>(probe.get()) % ::getpagesize();
  ::madvise(probe.get() + ::getpagesize() - into_page, kHeapBytes, MADV_HUGEPAGE);
#endif
}

bool is_conclusive(Status status) {
  return status == Status::optimal || status == Status::infeasible || status == Status::unbounded;
}

std::string_view name_of(lp::BasisStatus status) {
  if (status == lp::BasisStatus::basic) return "basic";
  if (status == lp::BasisStatus::at_lower) return "at_lower";
  return status == lp::BasisStatus::at_upper ? "at_upper" : "free";
}

// One line for the objective, then one for each column and row. Adding zero turns -0 into 0.
std::string solution_csv(const lp::Model& model, const lp::Solution& solution,
                         const lp::Basis& basis) {
  std::string text = "kind,name,status,value,dual,ray\n";
  text += fmt::format("objective,{},{},{},,\n", osp::csv_cell(model.name()),
                      to_string(solution.status), solution.objective);
  const auto add = [&](std::string_view kind, auto id, const auto& statuses, const auto& values,
                       const auto& duals, const auto& ray) {
    text += fmt::format("{},{},{},{},{},{}\n", kind, osp::csv_cell(model.name(id)),
                        name_of(statuses[id]), values[id] + 0.0, duals[id] + 0.0,
                        ray.empty() ? "" : fmt::format("{}", ray[id] + 0.0));
  };
  for (const lp::Col col : model.columns()) {
    add("column", col, basis.columns, solution.values, solution.reduced_costs,
        solution.unbounded_ray);
  }
  for (const lp::Row row : model.rows()) {
    add("row", row, basis.rows, solution.activities, solution.duals, solution.farkas_ray);
  }
  return text;
}

std::string as_json(const lp::Solution& solution) {
  std::string text = fmt::format(R"({{"status": "{}", )", to_string(solution.status));
  if (solution.status == Status::optimal) {
    text += fmt::format(R"("objective": {}, )", solution.objective);
  }
  return text + fmt::format("\"iterations\": {}, \"seconds\": {:.6f}}}\n", solution.iterations,
                            solution.seconds);
}

std::string as_text(const lp::Solution& solution) {
  std::string text = fmt::format("status      {}{}\n", to_string(solution.status),
                                 is_conclusive(solution.status) ? " (checked)" : "");
  if (solution.status == Status::optimal) {
    text += fmt::format("objective   {:.12g}\n", solution.objective);
  }
  return text +
         fmt::format("iterations  {}\nseconds     {:.3f}\n", solution.iterations, solution.seconds);
}

class LpCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Solve a linear program from an MPS or LP file";
    syntax.description =
        "Solves the model with the planner's own simplex method, and checks the answer against the "
        "model before reporting it. Integer variables are relaxed.\n\n"
        "The exit code is 0 for optimal, infeasible or unbounded, and 1 if it stops without a "
        "conclusion. At a limit or Ctrl-C it still writes its files, so that --read-basis can "
        "resume the solve.";
    syntax.examples = {{"lp model.mps.gz --solution values.csv", "Solve, and save the solution"},
                       {"lp changed.mps --read-basis old.bas", "Start from an earlier basis"}};
    syntax.input("", "MODEL", model_path_, "The model: MPS or CPLEX LP; plain, gzip or bzip2");

    syntax.section("Method");
    syntax.choice("--algorithm", options_.algorithm,
                  {{"dual", lp::Algorithm::dual}, {"primal", lp::Algorithm::primal}},
                  "Which simplex method to start with");
    syntax.flag("--no-presolve", options_.presolve, "Solve the model as it stands", false);
    syntax.number("--time-limit", "S", time_limit_, {}, "Stop S seconds after the start");
    syntax.number("--iteration-limit", "N", options_.iteration_limit, {}, "Stop after N pivots")
        .defaults_to("none");
    syntax.input("--read-basis", "FILE", start_path_, "Start from this basis, without presolve")
        .may_be_replaced_by("--write-basis");

    syntax.section("Output");
    syntax.output("--write-basis", "FILE", basis_path_, "Save the last basis, in Clp's format");
    syntax.output("--solution", "FILE", solution_path_,
                  "Save values, duals, reduced costs and any ray, as CSV");
    syntax.flag("--json", wants_json_, "Print the result as one JSON object");
    syntax.flag("-q,--quiet", is_quiet_, "Print no iteration log");
  }

  ExitCode run() override {
    avoid_page_faults();
    lp::Solver solver(load_model());
    if (!start_path_.empty()) solver.set_basis(lp::read_basis(start_path_, solver.model()));
    if (!is_quiet_) start_log(solver.model());
    set_limits();

    const lp::Solution& solution = solver.solve(options_);
    if (!basis_path_.empty()) {
      write_output(basis_path_, format_basis(solver.basis(), solver.model()));
    }
    if (!solution_path_.empty()) {
      write_output(solution_path_, solution_csv(solver.model(), solution, solver.basis()));
    }
    const bool has_files = !basis_path_.empty() || !solution_path_.empty();
    (has_files ? print_summary : print)(wants_json_ ? as_json(solution) : as_text(solution));
    return is_conclusive(solution.status) ? ExitCode::success : ExitCode::negative;
  }

 private:
  lp::Model load_model() const {
    lp::MpsFile file = lp::read_model(model_path_);
    for (const std::string& warning : file.warnings) warn(warning);
    std::size_t integers = 0;
    for (const lp::Col col : file.model.columns()) integers += file.model.is_integer(col) ? 1 : 0;
    if (integers > 0) {
      warn(fmt::format("{}: integer columns are relaxed ({} of them)", model_path_, integers));
    }
    return std::move(file.model);
  }

  void start_log(const lp::Model& model) {
    log_line(fmt::format("{} rows, {} columns, {} nonzeros", model.row_count(),
                         model.column_count(), model.nonzero_count()));
    log_line("   time  iterations  phase                     objective  infeasibility");
    options_.on_progress = [](const lp::Progress& progress) {
      log_line(fmt::format("{:6.2f}s  {:10}  {:14}  {:19.11e}  {:13.3e}", progress.seconds,
                           progress.iterations, progress.phase, progress.objective,
                           progress.infeasibility));
    };
  }

  void set_limits() {
    options_.should_stop = [&interrupted = stop_gracefully()] { return interrupted.load(); };
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - process_start();
    if (time_limit_) options_.time_limit = std::max(0.0, *time_limit_ - spent.count());
  }

  std::string model_path_;
  std::string start_path_;
  std::string basis_path_;
  std::string solution_path_;
  lp::Options options_{.algorithm = lp::Algorithm::dual};
  std::optional<double> time_limit_;
  bool wants_json_ = false;
  bool is_quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> make_lp_command() { return std::make_unique<LpCommand>(); }

}  // namespace eblow::cli
