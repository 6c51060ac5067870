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
#include "osp/model/thread_limit.hpp"

namespace eblow::cli {
namespace {

using lp::Status;

constexpr Range kTolerances{1e-10, 1e-2};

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
  return status == Status::optimal || status == Status::infeasible || status == Status::unbounded ||
         status == Status::cut_off;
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

// One line for each column's cost, and one for each row's right-hand side.
std::string ranging_csv(const lp::Model& model, const lp::Ranging& ranging, const lp::Basis& basis,
                        double objective) {
  std::string text = "kind,name,status,value,lower,upper,objective_at_lower,objective_at_upper\n";
  const auto add = [&](std::string_view kind, auto id, lp::BasisStatus status,
                       const lp::Sensitivity& figure) {
    const auto objective_at = [&](double end) {
      return figure.slope == 0 ? objective : objective + figure.slope * (end - figure.value);
    };
    text += fmt::format("{},{},{},{},{},{},{},{}\n", kind, osp::csv_cell(model.name(id)),
                        name_of(status), figure.value, figure.range.lower, figure.range.upper,
                        objective_at(figure.range.lower), objective_at(figure.range.upper));
  };
  for (const lp::Col col : model.columns())
    add("cost", col, basis.columns[col], ranging.costs[col]);
  for (const lp::Row row : model.rows())
    add("rhs", row, basis.rows[row], ranging.right_hand_sides[row]);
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
        "The exit code is 0 for optimal, infeasible, unbounded or cut_off, and 1 if it stops "
        "without a "
        "conclusion. At a limit or Ctrl-C it still writes its files, so that --read-basis can "
        "resume the solve.";
    syntax.examples = {{"lp model.mps.gz --solution values.csv", "Solve, and save the solution"},
                       {"lp changed.mps --read-basis old.bas", "Start from an earlier basis"}};
    syntax.input("", "MODEL", model_path_, "The model: MPS or CPLEX LP; plain, gzip or bzip2");

    syntax.section("Method");
    syntax.choice("--algorithm", options_.algorithm,
                  {{"auto", lp::Algorithm::automatic},
                   {"dual", lp::Algorithm::dual},
                   {"primal", lp::Algorithm::primal},
                   {"barrier", lp::Algorithm::barrier},
                   {"first-order", lp::Algorithm::first_order}},
                  "Which method to start with; the simplex method always finishes");
    syntax.number("--threads", "N", threads_, {0, 1024},
                  "Threads on which `auto` may race its methods; 0 for all cores");
    syntax.flag("--no-presolve", options_.presolve, "Solve the model as it stands", false);
    syntax.number("--time-limit", "S", time_limit_, {}, "Stop S seconds after the start");
    syntax.number("--iteration-limit", "N", options_.iteration_limit, {}, "Stop after N pivots")
        .defaults_to("none");
    syntax.input("--read-basis", "FILE", start_path_, "Start from this basis, without presolve")
        .may_be_replaced_by("--write-basis");

    syntax.section("Answer");
    syntax.number("--feasibility-tolerance", "T", options_.feasibility_tolerance, kTolerances,
                  "By how much an optimum may violate a bound");
    syntax.number("--optimality-tolerance", "T", options_.optimality_tolerance, kTolerances,
                  "By how much a reduced cost or dual may have the wrong sign");
    syntax.number("--objective-cutoff", "V", options_.objective_cutoff, {.low = -lp::kInfinity},
                  "Stop, as cut_off, once every feasible point is proved worse than V");

    syntax.section("Output");
    syntax.output("--write-basis", "FILE", basis_path_, "Save the last basis, in Clp's format");
    syntax.output("--solution", "FILE", solution_path_,
                  "Save values, duals, reduced costs and any ray, as CSV");
    syntax.output("--ranging", "FILE", ranging_path_,
                  "Save how far each cost and right-hand side may move, as CSV");
    syntax.flag("--json", wants_json_, "Print the result as one JSON object");
    syntax.flag("-q,--quiet", is_quiet_, "Print no iteration log");
  }

  ExitCode run() override {
    avoid_page_faults();
    lp::Solver solver(load_model());
    if (!start_path_.empty()) solver.set_basis(lp::read_basis(start_path_, solver.model()));
    if (!is_quiet_) start_log(solver.model());
    options_.threads = osp::threads_granted(threads_);
    options_.should_stop = [&interrupted = stop_gracefully()] { return interrupted.load(); };
    set_time_limit();

    const lp::Solution& solution = solver.solve(options_);
    if (!basis_path_.empty()) {
      write_output(basis_path_, format_basis(solver.basis(), solver.model()));
    }
    if (!solution_path_.empty()) {
      write_output(solution_path_, solution_csv(solver.model(), solution, solver.basis()));
    }
    const bool lacks_ranging = !ranging_path_.empty() && !write_ranging(solver, solution);
    const bool has_files =
        !basis_path_.empty() || !solution_path_.empty() || !ranging_path_.empty();
    (has_files ? print_summary : print)(wants_json_ ? as_json(solution) : as_text(solution));
    if (lacks_ranging && solution.status == Status::optimal) return ExitCode::negative;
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

  bool write_ranging(lp::Solver& solver, const lp::Solution& solution) {
    set_time_limit();
    const std::optional<lp::Ranging> ranging = solver.ranging(options_);
    if (!ranging) {
      warn(fmt::format("{} is not written: {}", ranging_path_,
                       solution.status == Status::optimal ? "the ranging was stopped"
                                                          : "only an optimum has ranges"));
      return false;
    }
    write_output(ranging_path_,
                 ranging_csv(solver.model(), *ranging, solver.basis(), solution.objective));
    return true;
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

  void set_time_limit() {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - process_start();
    if (time_limit_) options_.time_limit = std::max(0.0, *time_limit_ - spent.count());
  }

  std::string model_path_;
  std::string start_path_;
  std::string basis_path_;
  std::string solution_path_;
  std::string ranging_path_;
  lp::Options options_;
  int threads_ = 0;
  std::optional<double> time_limit_;
  bool wants_json_ = false;
  bool is_quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> make_lp_command() { return std::make_unique<LpCommand>(); }

}  // namespace eblow::cli
