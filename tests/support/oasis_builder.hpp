#pragma once

#include <zlib.h>

#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

namespace eblow::osp::testing {

// Writes OASIS field by field, with the standard's own numbers. It shares no code with the product.
class OasisBuilder {
 public:
  static std::uint64_t sign(std::int64_t value) {
    return 2 * std::abs(value) + (value < 0 ? 1 : 0);
  }

  // Unsigned integers, as record types, small info bytes and all lengths are.
  OasisBuilder& put(const std::vector<std::uint64_t>& numbers) {
    for (std::uint64_t number : numbers) {
      for (; number > 127; number /= 128) records_ += static_cast<char>(128 + number % 128);
      records_ += static_cast<char>(number);
    }
    return *this;
  }
  OasisBuilder& record(int type, int info, const std::vector<std::uint64_t>& numbers = {}) {
    return raw({static_cast<char>(type), static_cast<char>(info)}).put(numbers);
  }
  OasisBuilder& raw(const std::string& bytes) {
    records_ += bytes;
    return *this;
  }
  OasisBuilder& text(const std::string& value) { return put({value.size()}).raw(value); }
  OasisBuilder& cell(const std::string& name) { return put({14}).text(name); }

  // On layer 1/0, at the origin.
  OasisBuilder& rect(std::uint64_t width, std::uint64_t height,
                     const std::vector<std::uint64_t>& repetition = {}) {
    return record(20, repetition.empty() ? 0x7b : 0x7f, {1, 0, width, height, 0, 0})
        .put(repetition);
  }

  OasisBuilder& block(const OasisBuilder& content) {
    uLongf size = compressBound(content.records_.size());
    std::string packed(size, '\0');
    compress(reinterpret_cast<Bytef*>(packed.data()), &size,
             reinterpret_cast<const Bytef*>(content.records_.data()), content.records_.size());
    // Without zlib's head and its checksum.
    return put({34, 0, content.records_.size()}).text(packed.substr(2, size - 6));
  }

  std::string records() const { return records_; }

  // `unit` is the real in START.
  std::string bytes(const std::string& unit = {"\0\xe8\7", 3}) const {
    OasisBuilder file;
    file.raw("%SEMI-OASIS\r\n").put({1}).text("1.0").raw(unit).raw(std::string(13, '\0'));
    return file.raw(records_).put({2}).text(std::string(252, '\0')).put({0}).records_;
  }

 private:
  std::string records_;
};

}  // namespace eblow::osp::testing
