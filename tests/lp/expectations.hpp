#pragma once

#include <array>
#include <optional>
#include <string>

#include "lp/solver.hpp"

namespace eblow::lp {

inline const Options kNoLimits;

// Dual with presolve, dual without, and primal.
std::array<Options, 3> all_modes();

// Checks the evidence for the solution's status from the model alone: feasibility and
// complementary slackness, a Farkas ray, or a feasible point and an improving ray.
void expect_proved(const Model& model, const Solution& solution);

// A file that is removed at the end of the scope.
class ScratchFile {
 public:
  explicit ScratchFile(const std::string& contents = "");
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

bool is_installed(const std::string& program);
// Standard output and standard error of a shell command.
std::string output_of(const std::string& command);
std::optional<double> number_after(const std::string& text, const std::string& label);

}  // namespace eblow::lp
