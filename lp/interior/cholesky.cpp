#include "lp/interior/cholesky.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/interior/dense_kernels.hpp"

namespace eblow::lp {
namespace {

// The packed rows of a panel so wide stay in the second-level cache up to a height of 2,000.
constexpr std::size_t kWidestPanel = 64;
// A pivot below this share of the matrix's own entry is nothing but rounding.
constexpr double kLeastPivotShare = 1e-15;
constexpr std::size_t kProductsPerWork = 18;

}  // namespace

Cholesky::Cholesky(const Neighbours& neighbours, const Fronts& fronts)
    : step_of_(neighbours.size()), diagonal_(neighbours.size()), place_(neighbours.size()) {
  std::int32_t step_count = 0;
  for (const Front& front : fronts) {
    for (const Row row : front.rows) step_of_[row] = Step{step_count++};
  }
  IndexedVector<FrontId, std::vector<Step>> handed_up(fronts.size());
  IndexedVector<Step, FrontId> last_seen_in(neighbours.size(), kNoFront);
  std::vector<Step> steps;
  for (const FrontId id : fronts.ids()) {
    const Front& front = fronts[id];
    const auto take = [&](Step step) {
      if (step < step_of_[front.rows[0]] || std::exchange(last_seen_in[step], id) == id) return;
      steps.push_back(step);
    };
    steps.clear();
    for (const Row row : front.rows) take(step_of_[row]);
    for (const Row row : front.rows) {
      for (const Row other : neighbours[row]) take(step_of_[other]);
    }
    for (const Step step : std::exchange(handed_up[id], {})) take(step);
    const auto border = steps.begin() + front.rows.size();
    std::sort(border, steps.end());
    if (front.parent != kNoFront) {
      handed_up[front.parent].insert(handed_up[front.parent].end(), border, steps.end());
    }
    add_panels(front.rows.size(), steps);
  }
  if (panels_.empty()) return;
  values_.resize(panels_.back().first_value + panels_.back().width * panels_.back().height);
  places_in_target_.resize(neighbours.size());
  gathered_.resize(neighbours.size());
}

void Cholesky::add_panels(std::size_t width, std::span<const Step> steps) {
  for (std::size_t done = 0; done < width; done += kWidestPanel) {
    const Panel last = panels_.empty() ? Panel{} : panels_.back();
    const Panel panel{steps_.size() + done, std::min(kWidestPanel, width - done),
                      steps.size() - done, last.first_value + last.width * last.height};
    panel_of_.resize(panel_of_.size() + panel.width, static_cast<std::int32_t>(panels_.size()));
    panels_.push_back(panel);
  }
  steps_.insert(steps_.end(), steps.begin(), steps.end());
}

bool Cholesky::factorize(Monitor& monitor) {
  for (const Panel& panel : panels_) {
    factorize_panel(panel);
    update_later_panels(panel);
    const std::size_t entries = panel.height * (panel.height + 16) / 2;
    if (monitor.should_stop(entries * (panel.width + 12) / kProductsPerWork)) return false;
  }
  return true;
}

void Cholesky::factorize_panel(const Panel& panel) {
  for (std::size_t j = 0; j < panel.width; ++j) {
    double* entries = column(panel, j);
    const double* earlier = column(panel, 0) + j;
    dense::subtract_columns(earlier, panel.height, j, earlier, panel.height, entries + j,
                            panel.height - j);
    const bool is_sound = entries[j] > kLeastPivotShare * diagonal_[steps_of(panel)[j]];
    const double inverse = entries[j] = is_sound ? 1 / std::sqrt(entries[j]) : 0;
    for (std::size_t i = j + 1; i < panel.height; ++i) entries[i] *= inverse;
  }
}

void Cholesky::pack_border(const Panel& panel) {
  const std::size_t border = panel.height - panel.width;
  packed_.resize(std::max(packed_.size(), (border + dense::kTileRows) * panel.width));
  double* next = packed_.data();
  for (std::size_t row = 0; row < border; row += dense::kTileRows) {
    for (std::size_t j = 0; j < panel.width; ++j) {
      const double* entries = column(panel, j) + panel.width;
      for (std::size_t i = row; i < row + dense::kTileRows; ++i)
        *next++ = i < border ? entries[i] : 0;
    }
  }
}

void Cholesky::update_later_panels(const Panel& panel) {
  pack_border(panel);
  const std::span<const Step> border = steps_of(panel).subspan(panel.width);
  for (std::size_t first = 0, end = 0; first < border.size(); first = end) {
    const std::int32_t target = panel_of_[border[first]];
    while (end < border.size() && panel_of_[border[end]] == target) ++end;
    update_panel(panel, first, end, panels_[target]);
  }
}

// The rows of the source's border from `first` to `end` are columns of the target.
void Cholesky::update_panel(const Panel& source, std::size_t first, std::size_t end,
                            const Panel& target) {
  const std::span<const Step> border = steps_of(source).subspan(source.width);
  const std::span<const Step> steps = steps_of(target);
  auto place = steps.begin();
  for (std::size_t i = first; i < border.size(); ++i) {
    if (*place != border[i]) {
      // Far apart if the target is much higher, so the search gallops.
      std::ptrdiff_t leap = 1;
      for (; leap < steps.end() - place && place[leap] <= border[i]; leap *= 2) place += leap;
      place = std::lower_bound(place, place + std::min(leap, steps.end() - place), border[i]);
    }
    places_in_target_[i] = static_cast<std::int32_t>(place++ - steps.begin());
  }
  while (first < end) {
    const std::size_t stop =
        std::min(end, first - first % dense::kStripColumns + dense::kStripColumns);
    dense::subtract_strip({packed_.data(), source.width, first, stop, border.size(),
                           places_in_target_.data(), column(target, 0), target.height});
    first = stop;
  }
}

void Cholesky::solve(IndexedVector<Step, double>& x) {
  for (const Panel& panel : panels_) {
    const std::span<const Step> border = steps_of(panel).subspan(panel.width);
    double* own = &x[steps_of(panel)[0]];
    for (std::size_t j = 0; j < panel.width; ++j) {
      const double* entries = column(panel, j);
      const double value = own[j] *= entries[j];
      for (std::size_t i = j + 1; i < panel.width; ++i) own[i] -= value * entries[i];
    }
    std::fill_n(gathered_.begin(), border.size(), 0);
    dense::subtract_columns(column(panel, 0) + panel.width, panel.height, panel.width, own, 1,
                            gathered_.data(), border.size());
    for (std::size_t i = 0; i < border.size(); ++i) x[border[i]] += gathered_[i];
  }
  for (auto panel = panels_.rbegin(); panel != panels_.rend(); ++panel) {
    const std::span<const Step> steps = steps_of(*panel);
    for (std::size_t i = 0; i < steps.size(); ++i) gathered_[i] = x[steps[i]];
    for (std::size_t j = panel->width; j-- > 0;) {
      const double* entries = column(*panel, j);
      const double rest =
          dense::dot(entries + j + 1, gathered_.data() + j + 1, steps.size() - j - 1);
      x[steps[j]] = gathered_[j] = (gathered_[j] - rest) * entries[j];
    }
  }
}

}  // namespace eblow::lp
