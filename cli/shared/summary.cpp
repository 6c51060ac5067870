#include "cli/shared/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "cli/system/console.hpp"
#include "lp/support/text.hpp"
#include "osp/report/designed_table.hpp"

namespace eblow::cli {
namespace {

constexpr std::string_view kOnlyPlaced = "it lists only the characters that design placed";
constexpr std::string_view kRunDesign =
    "for other characters or another size, run 'eblow-solve design' on the layout";

}  // namespace

using osp::Shots;

std::string describe(osp::Size size, osp::Unit unit) {
  return fmt::format("{} x {} {}", to_string(size.width), to_string(size.height), to_string(unit));
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string duration_text(double seconds) {
  const std::string text = fmt::format("{:.6g} s", seconds);
  return seconds < 3600 ? text : fmt::format("{} ({:.2f} h)", text, seconds / 3600);
}

double writing_seconds(Shots shots, double shot_time_ns) {
  return shots.to_double() * shot_time_ns / 1e9;
}

void warn_if_designed(const osp::Table& table) {
  if (!osp::report::is_designed(table)) return;
  warn(fmt::format(
      "the table is design's: {}. So bounds hold for these alone, a larger stencil gains nothing, "
      "and the shots without a stencil count each character cut by itself; {}",
      kOnlyPlaced, kRunDesign));
}

Summary::Summary(const osp::Table& table, std::optional<double> shot_time_ns)
    : shot_time_ns_(shot_time_ns), is_designed_(osp::report::is_designed(table)) {
  if (!is_designed_) return;
  add("table", fmt::format("design's: {};", kOnlyPlaced));
  add("", kRunDesign);
  text_ += '\n';
}

void Summary::add(std::string_view label, std::string_view value) {
  text_ += fmt::format("{:<16} {}\n", label, value);
}

void Summary::add_regions(const std::vector<std::string>& labels, const std::vector<Shots>& without,
                          const std::vector<Shots>& with) {
  const Shots slowest = std::ranges::max(with);
  add("region", fmt::format("{:>15} {:>15}", "without stencil", "with stencil"));
  for (std::size_t region = 0; region < labels.size(); ++region) {
    add(printable(labels[region]),
        fmt::format("{:>15} {:>15}{}", without[region].count(), with[region].count(),
                    labels.size() > 1 && with[region] == slowest ? "  slowest" : ""));
  }
  text_ += '\n';
}

void Summary::add_shots(Shots without, Shots with) {
  add("without stencil",
      with_time(without) +
          (is_designed_ ? ", with each character cut by itself; design counts the merged layer"
                        : ""));
  const double speedup = with < without ? without.to_double() / with.to_double() : 1;
  const std::string gain =
      fmt::format(", {:.2f} times {}", speedup, shot_time_ns_ ? "as fast" : "fewer shots");
  add("with stencil", with_time(with) + (speedup > 1 ? gain : ""));
}

void Summary::add_bound(Shots shots, Shots lower_bound) {
  add("lower bound", fmt::format("{}{}", with_time(lower_bound), scope()));
  if (shots <= lower_bound) {
    return add("gap", is_designed_ ? "0% for these characters; others may need fewer shots"
                                   : "0%: no plan has fewer shots");
  }
  // Rounded up, since it is a promise.
  const double gap = std::ceil(100 * osp::gap_percent(shots, lower_bound) - 1e-9) / 100;
  add("gap", fmt::format("{:.2f}%: at most {} avoidable{}", std::max(gap, 0.01),
                         count_of((shots - lower_bound).count(), "shot"), scope()));
}

std::string Summary::with_time(Shots shots) const {
  std::string count = count_of(shots.count(), "shot");
  if (!shot_time_ns_) return count;
  return fmt::format("{} ({:.6g} s)", count, writing_seconds(shots, *shot_time_ns_));
}

}  // namespace eblow::cli
