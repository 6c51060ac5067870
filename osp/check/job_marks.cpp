#include "osp/check/job_marks.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "lp/support/hash.hpp"
#include "osp/io/number.hpp"

namespace eblow::osp::layout::check {
namespace {

std::string in_um(Point point, Length unit) {
  return osp::to_string(unit * point.x) + ',' + osp::to_string(unit * point.y);
}

std::optional<Rect> parse_die(std::string_view text, Length unit) {
  std::array<Coord, 4> sides{};
  for (Coord& side : sides) {
    const std::string_view number = text.substr(0, text.find(','));
    const Parsed<Length> length = try_parse_length(number, DecimalMark::point);
    if (length.fault != NumberFault::none) return std::nullopt;
    side = length.value / unit;
    text.remove_prefix(std::min(number.size() + 1, text.size()));
  }
  if (!text.empty() || sides[0] > sides[2] || sides[1] > sides[3]) return std::nullopt;
  return Rect{{sides[0], sides[1]}, {sides[2], sides[3]}};
}

std::optional<std::uint64_t> parse_fingerprint(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, 16);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

Marks format_job_marks(const JobMarks& marks, Length unit) {
  Marks texts;
  if (marks.fingerprint) {
    texts.push_back(make_mark("fingerprint", fmt::format("{:016x}", *marks.fingerprint)));
  }
  if (marks.die) {
    texts.push_back(
        make_mark("die", in_um(marks.die->low, unit) + ',' + in_um(marks.die->high, unit)));
  }
  if (!marks.layer.empty()) texts.push_back(make_mark("layer", marks.layer));
  for (std::string& text : to_marks(marks.writer)) texts.push_back(std::move(text));
  return texts;
}

JobMarks parse_job_marks(const Marks& marks, Length unit, const std::string& file) {
  const auto parsed = [&](std::string_view key, const auto& parse) -> decltype(parse("")) {
    const std::optional<std::string> text = find_mark(marks, key);
    if (!text) return std::nullopt;
    if (const auto value = parse(*text)) return value;
    refuse_mark(key, *text, file);
  };
  return {parsed("fingerprint", parse_fingerprint),
          parsed("die", [&](std::string_view text) { return parse_die(text, unit); }),
          find_mark(marks, "layer").value_or(""), settings_in(marks, file)};
}

std::string place_mark(const Stencil& stencil, std::size_t character) {
  const Rect& box = stencil.characters[character].box;
  const Point pattern = box.low + stencil.characters[character].offset;
  return make_mark(
      "place", fmt::format("{},{},{}", in_um(box.low, stencil.unit), in_um(box.high, stencil.unit),
                           in_um(pattern, stencil.unit)));
}

// Saved jobs hold it, so it must never change.
std::uint64_t fingerprint(const Stencil& stencil, std::vector<std::size_t> characters) {
  std::ranges::sort(characters);
  characters.erase(std::unique(characters.begin(), characters.end()), characters.end());
  const auto hash_of = [&](Point from, Point to) {
    const Coord ticks = stencil.unit.count();
    return extend_hash(0, from.x * ticks, from.y * ticks, to.x * ticks, to.y * ticks);
  };
  std::uint64_t sum = 0;
  for (const std::size_t number : characters) {
    const Stencil::Character& character = stencil.characters[number];
    const Point corner = character.box.low + character.offset;
    std::uint64_t edges = 0;
    for_each_edge(character.openings,
                  [&](Point from, Point to) { edges += hash_of(from + corner, to + corner); });
    sum += extend_hash(hash_of(character.box.low, character.box.high), edges);
  }
  return sum;
}

}  // namespace eblow::osp::layout::check
