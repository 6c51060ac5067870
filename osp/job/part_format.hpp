#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "lp/support/file.hpp"
#include "osp/job/kind_work.hpp"

// A part's file is a line of text that says what made it, the results of its kinds of tile, and a
// checksum. It is for one release alone, and is no format to keep.
namespace eblow::osp::layout {

struct PartHead {
  std::string release{};
  std::string part{};  // "3/16"
  std::uint64_t layout = 0;
  std::uint64_t stencil = 0;
  std::uint64_t options = 0;
};

PartHead part_head(const std::vector<LayerWork>& layers, const Stencil& stencil, int number,
                   int count);

class PartWriter {
 public:
  PartWriter(const PartHead& head, std::function<void(std::string_view)> sink);
  void add(const KindResult& result);
  void finish();

 private:
  void put(std::string_view bytes);

  std::function<void(std::string_view)> sink_;
  std::uint32_t checksum_ = 0;
};

// What is wrong with the file, to follow its name: "is cut short".
std::optional<std::string> find_part_fault(const std::string& path, const PartHead& wanted);

// For a file without a fault. Throws InputError if it has changed since.
class PartReader {
 public:
  explicit PartReader(std::string path);
  KindResult next(std::size_t regions, std::size_t characters);

 private:
  std::uint8_t next_byte();
  std::int64_t next_below(std::int64_t limit);
  Point next_after(Point& last);  // which moves there
  ShotList next_shots(std::size_t characters);
  [[noreturn]] void refuse() const;

  std::string path_;
  ByteStream stream_;
  std::string_view unread_;
};

}  // namespace eblow::osp::layout
