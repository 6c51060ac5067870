#include "osp/layout/library.hpp"

#include <fmt/core.h>

#include <charconv>

#include "lp/support/text.hpp"

namespace eblow::osp::layout {
namespace {

std::optional<std::uint16_t> parse_layer_part(std::string_view text) {
  text = trim(text);
  std::uint16_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

std::string to_string(Layer layer) { return fmt::format("{}/{}", layer.number, layer.datatype); }

std::optional<Layer> parse_layer(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto number = parse_layer_part(text.substr(0, slash));
  const auto datatype =
      parse_layer_part(slash == std::string_view::npos ? "0" : text.substr(slash + 1));
  if (!number || !datatype) return std::nullopt;
  return Layer{*number, *datatype};
}

Point Repetition::offset(std::int64_t element) const {
  if (element == 0) return {};
  const auto share = [&](Coord whole) {
    const Coord size = (2 * std::abs(whole) * element + count) / (2 * count);
    return whole < 0 ? -size : size;
  };
  return {share(span.x), share(span.y)};
}

std::optional<CellId> Library::find_cell(std::string_view name) const {
  for (const CellId id : cells.ids()) {
    if (cells[id].is_defined && !cells[id].is_repeated_shape && cells[id].name == name) return id;
  }
  return std::nullopt;
}

}  // namespace eblow::osp::layout
