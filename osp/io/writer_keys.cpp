#include "osp/io/writer_keys.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "lp/support/limits.hpp"
#include "lp/support/text.hpp"
#include "osp/io/number.hpp"

namespace eblow::osp {
namespace {

// How one kind of value is read and written.
template <typename Value>
struct ValueForm {
  bool is_number;
  std::function<Value(std::string_view, const Location&)> parse;
  std::function<std::string(const Value&)> format;
};

enum class Least { zero, above_zero, one };

void check_least(double value, Least least, std::string_view text, const Location& where) {
  if (least == Least::zero && value < 0) {
    throw InputError(where, quote(text) + " is negative", "give 0 or more");
  }
  if (least == Least::above_zero && value <= 0) {
    throw InputError(where, quote(text) + " is not above 0", "give more than 0");
  }
  if (least == Least::one && value < 1) {
    throw InputError(where, quote(text) + " is less than 1", "give 1 or more");
  }
}

ValueForm<Length> length_form(Least least) {
  const auto parse = [least](std::string_view text, const Location& where) {
    const Parsed<Length> length = try_parse_length(text, DecimalMark::point);
    if (length.fault != NumberFault::none) refuse_number(where, "the length", text, length.fault);
    check_least(length.value.to_double(), least, text, where);
    return length.value;
  };
  return {true, parse, [](Length length) { return to_string(length); }};
}

ValueForm<double> real_form(Least least) {
  const auto parse = [least](std::string_view text, const Location& where) {
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
      throw InputError(where, quote(text) + " is not a number",
                       "give one without a unit, such as 0.6");
    }
    check_least(value, least, text, where);
    return value;
  };
  return {true, parse, [](double value) { return fmt::format("{}", value); }};
}

int parse_count_up_to(std::int64_t most, std::string_view text, const Location& where) {
  const Parsed<std::int64_t> count = try_parse_count(text, DecimalMark::point);
  if (count.fault != NumberFault::none || count.value < 1 || count.value > most) {
    throw InputError(where, quote(text) + " is out of range",
                     fmt::format("give a whole number from 1 to {}", most));
  }
  return static_cast<int>(count.value);
}

ValueForm<int> count_form() {
  const auto parse = [](std::string_view text, const Location& where) {
    return parse_count_up_to(std::numeric_limits<std::int16_t>::max(), text, where);
  };
  return {true, parse, [](int count) { return std::to_string(count); }};
}

ValueForm<Size> size_form() {
  return {false, parse_size,
          [](Size size) { return to_string(size.width) + "x" + to_string(size.height); }};
}

ValueForm<RegionCounts> grid_form() {
  const auto parse = [](std::string_view text, const Location& where) {
    const auto sides = split_size(text);
    if (!sides) {
      throw InputError(where, quote(text) + " is not a grid", "give columns and rows, such as 3x2");
    }
    return RegionCounts{parse_count_up_to(limits::kRegions, sides->first, where),
                        parse_count_up_to(limits::kRegions, sides->second, where)};
  };
  return {false, parse,
          [](RegionCounts grid) { return fmt::format("{}x{}", grid.columns, grid.rows); }};
}

// Word i stands for the value i.
template <typename Value>
ValueForm<Value> word_form(const std::vector<std::string>& words) {
  const auto parse = [words](std::string_view text, const Location& where) {
    const auto word = std::ranges::find(words, to_lower(trim(text)));
    if (word == words.end()) {
      throw InputError(where, quote(text) + " is not a choice",
                       "give one of " + quote_first_few(words));
    }
    return static_cast<Value>(word - words.begin());
  };
  return {false, parse, [words](Value value) { return words[static_cast<std::size_t>(value)]; }};
}

template <typename Value>
WriterKey::Access access(std::optional<Value> WriterSettings::*member,
                         const ValueForm<Value>& form) {
  return {form.is_number, false,
          [=](std::string_view text, const Location& where, WriterSettings& settings) {
            settings.*member = form.parse(text, where);
          },
          [=](const WriterSettings& settings) {
            const std::optional<Value>& value = settings.*member;
            return value ? std::vector{form.format(*value)} : std::vector<std::string>{};
          }};
}

template <typename Value>
WriterKey::Access access(std::vector<Value> WriterSettings::*member, const ValueForm<Value>& form) {
  return {form.is_number, true,
          [=](std::string_view text, const Location& where, WriterSettings& settings) {
            (settings.*member).push_back(form.parse(text, where));
          },
          [=](const WriterSettings& settings) {
            std::vector<std::string> texts;
            for (const Value& value : settings.*member) texts.push_back(form.format(value));
            return texts;
          }};
}

std::vector<WriterKey> make_writer_keys() {
  using enum WriterTopic;
  using Settings = WriterSettings;
  const ValueForm<Length> length = length_form(Least::zero);
  const ValueForm<Length> side = length_form(Least::above_zero);
  const ValueForm<double> amount = real_form(Least::zero);
  return {
      {"aperture", apertures, "UM", "", "A side that a character's box may have",
       access(&Settings::apertures, side)},
      {"stencil", placement, "WxH", "", "The stencil's size in um",
       access(&Settings::stencils, size_form())},
      {"margin", placement, "UM", "0", "The least blank on each side of a pattern",
       access(&Settings::margin, length)},
      {"mode", placement, "free|rows", "free",
       "Place the characters freely, or in rows of one height",
       access(&Settings::rows, word_form<bool>({"free", "rows"}))},
      {"max-shot", shots, "UM", "", "The side of the largest variable-shaped shot",
       access(&Settings::max_shot, side)},
      {"regions", shots, "CxR", "1x1", "Columns and rows of the writer's regions",
       access(&Settings::regions, grid_form())},
      {"min-shot", shots, "UM", "max-shot / 20",
       "A thinner shaped shot is a sliver. Slivers are avoided and counted",
       access(&Settings::min_shot, length)},
      {"shot-shapes", shots, "rectangles|triangles|trapezoids", "trapezoids",
       "What the shaped beam can form; 'triangles' adds halves of squares to rectangles",
       access(&Settings::shot_shapes,
              word_form<ShotShapes>({"rectangles", "triangles", "trapezoids"}))},
      {"tolerance", shots, "UM", "0", "How far the outline of a slanted or curved shape may move",
       access(&Settings::tolerance, length)},
      {"clearance", stencil_rules, "UM", "aperture / 160",
       "How far the beam may land off a character's box", access(&Settings::clearance, length)},
      {"min-opening", stencil_rules, "UM", "aperture / 80", "The narrowest opening that can be cut",
       access(&Settings::min_opening, length)},
      {"min-bridge", stencil_rules, "UM", "aperture / 80",
       "The narrowest membrane between two openings", access(&Settings::min_bridge, length)},
      {"max-overhang", stencil_rules, "UM", "aperture",
       "How far the membrane may reach into a pattern without support",
       access(&Settings::max_overhang, length)},
      {"max-open-area", stencil_rules, "UM2", "none", "The most open area in one character",
       access(&Settings::max_open_area, amount)},
      {"reduction", mask, "FACTOR", "1",
       "The stencil is so many times larger than its image; above 1, stencil-mask.gds has that "
       "size",
       access(&Settings::reduction, real_form(Least::one))},
      {"backscatter-range", doses, "UM", "none", "How far scattered electrons spread (beta)",
       access(&Settings::backscatter_range, length)},
      {"backscatter-ratio", doses, "ETA", "none",
       "The energy that is scattered back, over that of the beam itself",
       access(&Settings::backscatter_ratio, amount)},
      {"dose-classes", doses, "N", "64", "The number of distinct doses",
       access(&Settings::dose_classes, count_form())},
      {"field", time, "UM", "100", "The side of a deflection field",
       access(&Settings::field, side)},
      {"dose", time, "UC_CM2", "none", "The resist's dose, in uC/cm2, for a dose factor of 1",
       access(&Settings::dose, real_form(Least::above_zero))},
      {"current-density", time, "A_CM2", "none", "The beam's current density, in A/cm2",
       access(&Settings::current_density, real_form(Least::above_zero))},
      {"settling", time, "NS", "0", "Nanoseconds that the beam settles before each shot",
       access(&Settings::settling, amount)},
      {"field-time", time, "NS", "0", "Nanoseconds to move to each field that has a shot",
       access(&Settings::field_time, amount)},
  };
}

void copy_key(const WriterKey& key, const WriterSettings& from, WriterSettings& to) {
  for (const std::string& value : key.access.values(from)) {
    key.access.parse(value, {std::string(key.name)}, to);
  }
}

}  // namespace

std::span<const WriterKey> writer_keys() {
  static const std::vector<WriterKey> keys = make_writer_keys();
  return keys;
}

const WriterKey* find_writer_key(std::string_view name) {
  std::string plain = to_lower(name);
  std::ranges::replace(plain, '_', '-');
  const auto key = std::ranges::find(writer_keys(), plain, &WriterKey::name);
  return key == writer_keys().end() ? nullptr : &*key;
}

WriterSettings of_topics(const WriterSettings& settings, const std::vector<WriterTopic>& topics) {
  WriterSettings kept;
  for (const WriterKey& key : writer_keys()) {
    if (std::ranges::count(topics, key.topic) > 0) copy_key(key, settings, kept);
  }
  return kept;
}

WriterSettings overlaid(WriterSettings settings, const WriterSettings& fallback) {
  for (const WriterKey& key : writer_keys()) {
    if (key.access.values(settings).empty()) copy_key(key, fallback, settings);
  }
  return settings;
}

}  // namespace eblow::osp
