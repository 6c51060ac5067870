#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>

namespace eblow {

// Unpacks one member of a gzip or bzip2 file, piece by piece.
class Decompressor {
 public:
  struct Step {
    std::size_t read = 0;
    std::size_t written = 0;
    bool ends_member = false;
    bool is_damaged = false;
  };

  static constexpr std::size_t kMagicBytes = 4;

  // Null unless a member starts with these bytes, of which it needs kMagicBytes.
  static std::unique_ptr<Decompressor> for_member(std::string_view start);
  // Whether a member might have started with these last bytes of a file.
  static bool is_cut_magic(std::string_view rest);

  Decompressor() = default;
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;
  virtual ~Decompressor() = default;

  // A step that neither reads, writes nor ends the member needs more input.
  virtual Step unpack(std::string_view input, std::span<char> output) = 0;

  // For messages.
  virtual std::string_view format() const = 0;
  virtual std::string_view unpacking_program() const = 0;
};

}  // namespace eblow
