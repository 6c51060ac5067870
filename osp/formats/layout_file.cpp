#include "osp/formats/layout_file.hpp"

#include <utility>

#include "lp/support/file.hpp"
#include "osp/formats/gds/gds_reader.hpp"
#include "osp/formats/oasis/oasis_reader.hpp"
#include "osp/formats/oasis/records.hpp"

namespace eblow::osp::layout {
namespace {

Library parse_stream(const ByteStream& source, const std::string& file,
                     const LayoutReadOptions& options) {
  std::string_view first = source();
  const ByteStream stream = [&] {
    options.check_in();
    return first.empty() ? source() : std::exchange(first, {});
  };
  if (first.starts_with(oasis::kMagic.front())) return parse_oasis(stream, file, options);
  return parse_gds(stream, file, options);
}

}  // namespace

Library read_layout(const std::string& path, const LayoutReadOptions& options) {
  return parse_stream(stream_file(path), path, options);
}

Library parse_layout(std::string_view bytes, const std::string& file,
                     const LayoutReadOptions& options) {
  // Trades the number of calls against the size of each.
  constexpr std::size_t kPieceBytes = std::size_t{1} << 16;
  const auto next_piece = [&] {
    const std::string_view piece = bytes.substr(0, kPieceBytes);
    bytes.remove_prefix(piece.size());
    return piece;
  };
  return parse_stream(next_piece, file, options);
}

}  // namespace eblow::osp::layout
