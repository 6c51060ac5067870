#include "osp/job/match/window_search.hpp"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>
#include "lp/support/hash.hpp"

namespace eblow::osp::layout {
namespace {

// A wider beam misses fewer of the best covers, and takes longer in proportion.
constexpr std::size_t kBeamWidth = 8;

bool has_bit(const std::uint64_t* bits, std::uint32_t number) {
  return (bits[number / 64] >> number % 64 & 1) != 0;
}
void set_bit(std::uint64_t* bits, std::uint32_t number) {
  bits[number / 64] |= std::uint64_t{1} << number % 64;
}

std::uint64_t element_hash(std::uint32_t element) { return extend_hash(0, element); }

}  // namespace

void WindowSearch::reset(std::size_t elements) {
  words_ = elements / 64 + 1;
  leavings_.assign(elements, Leaving{});
  first_options_.assign(elements, kNone);
  options_.clear();
  members_.clear();
  option_bits_.clear();
}

void WindowSearch::add_option(std::uint32_t match, float cost,
                              std::span<const std::uint32_t> elements) {
  const std::uint32_t next =
      std::exchange(first_options_[std::ranges::min(elements)], options_.size());
  Option& option =
      options_.emplace_back(Option{match, cost, next, static_cast<std::uint32_t>(members_.size()),
                                   static_cast<std::uint32_t>(elements.size())});
  members_.insert(members_.end(), elements.begin(), elements.end());
  option_bits_.resize(option_bits_.size() + words_);
  std::uint64_t* const bits = &option_bits_[option_bits_.size() - words_];
  for (const std::uint32_t element : elements) {
    set_bit(bits, element);
    option.hash += element_hash(element);
  }
}

// No cover pays less for an element than its price. Returns their sum.
float WindowSearch::set_prices() {
  prices_.clear();
  for (std::uint32_t element = 0; element < leavings_.size(); ++element) {
    float least = leavings_[element].shots;
    for (const auto& [neighbour, rebate] : leavings_[element].neighbours) {
      if (neighbour < element) least -= rebate;
    }
    prices_.push_back(least);
  }
  const auto members_of = [&](const Option& option) {
    return std::span(members_).subspan(option.first_member, option.size);
  };
  // A match shares its cost among its elements by what they would cost without it.
  sizes_.clear();
  for (const float price : prices_) sizes_.push_back(std::max(price, 1e-4F));
  for (const Option& option : options_) {
    float size = 0;
    for (const std::uint32_t element : members_of(option)) size += sizes_[element];
    const float rate = option.cost / size;
    for (const std::uint32_t element : members_of(option)) {
      prices_[element] = std::min(prices_[element], rate * sizes_[element]);
    }
  }
  for (Option& option : options_) {
    option.excess = option.cost;
    for (const std::uint32_t element : members_of(option)) option.excess -= prices_[element];
  }
  float sum = 0;
  for (const float price : prices_) sum += price;
  return sum;
}

std::optional<WindowSearch::Choice> WindowSearch::search(float limit) {
  const float least = set_prices();
  if (least >= limit) return std::nullopt;
  const std::size_t count = leavings_.size();
  waiting_.resize(std::max(waiting_.size(), count + 1));
  kept_.clear();
  kept_elements_.clear();
  bits_.clear();
  waiting_[0].push_back({0, kNone, kNone, 0});
  const auto by_excess = [](const State& a, const State& b) {
    return std::tie(a.excess, a.parent, a.option) < std::tie(b.excess, b.parent, b.option);
  };
  for (std::uint32_t element = 0; element < count; ++element) {
    std::vector<State>& states = waiting_[element];
    std::sort(states.begin(), states.end(), by_excess);
    const std::size_t first = kept_.size();
    for (const State& state : states) {
      const auto is_same = [&](const State& other) { return other.hash == state.hash; };
      if (std::ranges::any_of(std::span(kept_).subspan(first), is_same)) continue;
      expand(element, state, limit - least);
      if (kept_.size() - first == kBeamWidth) break;
    }
    states.clear();
  }

  std::vector<State>& whole = waiting_[count];
  if (whole.empty()) return std::nullopt;
  State state = std::ranges::min(whole, by_excess);
  whole.clear();
  Choice choice{least + state.excess};
  if (choice.cost >= limit) return std::nullopt;
  for (; state.parent != kNone; state = kept_[state.parent]) {
    if (state.option != kNone) choice.matches.push_back(options_[state.option].match);
  }
  return choice;
}

// Keeps the state, and offers each way to decide its first open element.
void WindowSearch::expand(std::uint32_t element, const State& state, float most_excess) {
  const auto number = static_cast<std::uint32_t>(kept_.size());
  kept_.push_back(state);
  kept_elements_.push_back(element);
  bits_.resize(bits_.size() + 2 * words_);
  std::uint64_t* const decided = bits_of(number);
  std::uint64_t* const left = decided + words_;
  if (state.parent != kNone) {
    std::copy_n(bits_of(state.parent), 2 * words_, decided);
    if (state.option == kNone) {
      set_bit(decided, kept_elements_[state.parent]);
      set_bit(left, kept_elements_[state.parent]);
    } else {
      for (std::size_t w = 0; w < words_; ++w)
        decided[w] |= option_bits_[state.option * words_ + w];
    }
  }

  // The bits beyond the last element are never set, so this ends there.
  const std::size_t first_word = element / 64;
  const auto offer = [&](const State& next, const auto& added_word) {
    std::size_t w = first_word;
    while ((decided[w] | added_word(w)) == ~std::uint64_t{0}) ++w;
    waiting_[64 * w + std::countr_one(decided[w] | added_word(w))].push_back(next);
  };

  const Leaving& leaving = leavings_[element];
  float excess = state.excess + leaving.shots - prices_[element];
  for (const auto& [neighbour, rebate] : leaving.neighbours) {
    if (has_bit(left, neighbour)) excess -= rebate;
  }
  if (excess < most_excess) {
    offer({excess, number, kNone, state.hash + element_hash(element)},
          [&](std::size_t w) { return std::uint64_t{w == first_word} << element % 64; });
  }
  for (std::uint32_t i = first_options_[element]; i != kNone; i = options_[i].next) {
    const Option& option = options_[i];
    if (state.excess + option.excess >= most_excess) continue;
    const std::uint64_t* const bits = &option_bits_[i * words_];
    std::uint64_t clash = 0;
    for (std::size_t w = first_word; w < words_; ++w) clash |= decided[w] & bits[w];
    if (clash != 0) continue;
    offer({state.excess + option.excess, number, i, state.hash + option.hash},
          [&](std::size_t w) { return bits[w]; });
  }
}

}  // namespace eblow::osp::layout
