#include "osp/check/pairing.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "lp/support/text.hpp"
#include "osp/layout/layer_pattern.hpp"

namespace eblow::osp::layout::check {
namespace {

std::string and_others(const std::vector<std::string>& names) {
  if (names.size() == 1) return fmt::format("character {} is", quote(names.front()));
  return fmt::format("character {} and {} more are", quote(names.front()), names.size() - 1);
}

}  // namespace

Pairing pair_characters(const FinishedJob& job, const Stencil& stencil) {
  std::unordered_map<LayerPattern, std::vector<std::size_t>, LayerPattern::Hash> by_pattern;
  for (std::size_t i = 0; i < stencil.characters.size(); ++i) {
    by_pattern[LayerPattern({}, stencil.characters[i].openings, stencil.unit)].push_back(i);
  }

  Pairing pairing;
  std::vector<std::size_t> used;
  std::vector<std::string> missing;
  std::vector<std::string> moved;
  bool may_be_confused = false;  // a cell without a mark has several characters to choose from
  for (const CharacterCell& cell : job.characters()) {
    const auto found = cell.openings.empty()
                           ? by_pattern.end()
                           : by_pattern.find(LayerPattern({}, cell.openings, job.unit()));
    if (found == by_pattern.end()) {
      pairing.on_stencil.emplace_back();
      missing.push_back(cell.name);
      continue;
    }
    const std::vector<std::size_t>& equals = found->second;
    const auto marked = std::ranges::find_if(equals, [&](std::size_t character) {
      return std::ranges::count(cell.marks, place_mark(stencil, character)) > 0;
    });
    if (marked == equals.end() && !cell.marks.empty()) moved.push_back(cell.name);
    may_be_confused |= cell.marks.empty() && equals.size() > 1;
    used.push_back(marked == equals.end() ? equals.front() : *marked);
    pairing.on_stencil.emplace_back(used.back());
  }

  // Where every cell's own mark agrees, a job that has lost a character still suits its stencil.
  const bool is_vouched_for = std::ranges::none_of(
      job.characters(), [](const CharacterCell& cell) { return cell.marks.empty(); });
  const std::optional<std::uint64_t> wanted = job.marks().fingerprint;
  if (!missing.empty()) {
    pairing.mismatch = and_others(missing) + " not on the stencil, or changed there";
  } else if (!moved.empty()) {
    pairing.mismatch = and_others(moved) + " at another place on the stencil, or in another box";
  } else if (wanted && !is_vouched_for && !may_be_confused &&
             *wanted != fingerprint(stencil, used)) {
    pairing.mismatch = "a character is at another place on the stencil, or in another box";
  }
  return pairing;
}

}  // namespace eblow::osp::layout::check
