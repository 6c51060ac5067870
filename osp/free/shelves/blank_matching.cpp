#include "osp/free/shelves/blank_matching.hpp"

#include <functional>
#include <utility>

namespace eblow::osp::free {
namespace {

constexpr Level kSentinel = kTopLevel + 1;

}  // namespace

BlankMatching::BlankMatching(std::span<const Blanks> stops) {
  reserve(stops.size());
  count_ = stops.size();
  for (std::size_t j = 0; j < count_; ++j) {
    list(befores)[j] = stops[j].before;
    list(afters)[j] = stops[j].after;
    list(maxima)[j] = larger(stops[j]);
  }
  for (const List which : {befores, afters, maxima}) {
    std::sort(list(which), list(which) + count_, std::greater{});
  }
  for (std::size_t j = 0; j < count_; ++j) {
    const Level reach = j + 1 < count_ ? list(maxima)[j + 1] : kSentinel;
    overlap_ += std::min({list(befores)[j], list(afters)[j], reach});
  }
}

// Leaves space for the sentinel, one more stop, and loads that run past the end.
void BlankMatching::reserve(std::size_t count) {
  const std::size_t stride = (count / kLanes + 1) * kLanes + 3;
  if (stride <= stride_) return;
  std::vector<Level> levels(3 * stride);
  for (const List which : {befores, afters, maxima}) {
    levels[which * stride] = kSentinel;
    if (count_ > 0) std::copy_n(list(which), count_, &levels[which * stride + 1]);
  }
  levels_ = std::move(levels);
  stride_ = stride;
}

void BlankMatching::apply(const Exchange& exchange) {
  overlap_ = overlap_after(exchange);
  const auto exchange_in = [&](List which, Level leaving, Level joining) {
    // A block is stored only after the next one, which overlaps it, has been read.
    Level* levels = list(which);
    Lanes pending = exchanged(levels, leaving, joining);
    std::size_t j = 0;
    for (; j + kLanes <= count_; j += kLanes) {
      const Lanes next = exchanged(levels + j + kLanes, leaving, joining);
      std::memcpy(levels + j, &pending, sizeof pending);
      pending = next;
    }
    std::memcpy(levels + j, &pending, sizeof pending);
  };
  exchange_in(befores, exchange.leaving.before, exchange.joining.before);
  exchange_in(afters, exchange.leaving.after, exchange.joining.after);
  exchange_in(maxima, larger(exchange.leaving), larger(exchange.joining));
  count_ = count_ + (exchange.one_joins ? 1 : 0) - (exchange.one_leaves ? 1 : 0);
  reserve(count_);
}

}  // namespace eblow::osp::free
