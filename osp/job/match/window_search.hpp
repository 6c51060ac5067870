#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace eblow::osp::layout {

// Covers a few hundred elements anew, by a beam search that always decides the first open one.
// Elements are numbered from 0 in the order of a sweep. It keeps its memory from window to window.
class WindowSearch {
 public:
  static constexpr std::size_t kMostElements = 1024;

  // What leaving an element costs: `shots`, less a rebate for each neighbour that is left too.
  struct Leaving {
    float shots = 0;
    struct Neighbour {
      std::uint32_t element = 0;
      float rebate = 0;
    } neighbours[2]{};
  };

  // Starts a window.
  void reset(std::size_t elements);
  Leaving& leaving(std::size_t element) { return leavings_[element]; }
  void add_option(std::uint32_t match, float cost, std::span<const std::uint32_t> elements);

  struct Choice {
    float cost = 0;
    std::vector<std::uint32_t> matches{};
  };
  // The best that it finds, if that costs less than `limit`.
  std::optional<Choice> search(float limit);

 private:
  static constexpr std::uint32_t kNone = -1;

  struct Option {
    std::uint32_t match;
    float cost;
    std::uint32_t next;  // with the same first element
    std::uint32_t first_member;
    std::uint32_t size;
    float excess = 0;
    std::uint64_t hash = 0;
  };
  // A partial cover. Its excess is its cost above the least prices of the elements that it has.
  struct State {
    float excess;
    std::uint32_t parent;
    std::uint32_t option;  // kNone where its parent's first open element is left
    std::uint64_t hash;
  };

  float set_prices();
  void expand(std::uint32_t element, const State& state, float most_excess);
  std::uint64_t* bits_of(std::size_t kept) { return &bits_[kept * 2 * words_]; }

  std::size_t words_ = 0;
  std::vector<Leaving> leavings_;
  std::vector<float> prices_;
  std::vector<float> sizes_;
  std::vector<Option> options_;
  std::vector<std::uint32_t> members_;
  std::vector<std::uint64_t> option_bits_;
  std::vector<std::uint32_t> first_options_;
  std::vector<std::vector<State>> waiting_;  // by first open element
  std::vector<State> kept_;
  std::vector<std::uint32_t> kept_elements_;  // the first open one of each
  std::vector<std::uint64_t> bits_;  // of each kept state: what is decided, then what is left
};

}  // namespace eblow::osp::layout
