#include "osp/formats/common/spelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstdint>

#include "lp/support/text.hpp"
#include "osp/layout/library.hpp"

namespace eblow::osp::layout {
namespace {

constexpr std::size_t kFingerprintBytes = 17;
constexpr std::size_t kEscapeBytes = 3;

bool is_printable_ascii(char letter) { return letter >= ' ' && letter <= '~'; }

// '~' and the 64 bits of FNV-1a.
std::string fingerprint_of(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return fmt::format("~{:016x}", hash);
}

std::string spell_within(std::string_view text, std::size_t most_bytes, bool hides_mark) {
  std::string spelling;
  for (const char byte : text) {
    const bool is_kept =
        is_printable_ascii(byte) && byte != '%' && !(hides_mark && spelling.empty());
    if (spelling.size() + (is_kept ? 1 : kEscapeBytes) + kFingerprintBytes > most_bytes) break;
    spelling +=
        is_kept ? std::string(1, byte) : fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return spelling + fingerprint_of(text);
}

}  // namespace

std::string legal_text(std::string_view text) {
  const bool is_legal =
      text.size() <= kMostTextBytes && std::ranges::all_of(text, is_printable_ascii);
  return is_legal ? std::string(text) : spell_within(text, kMostTextBytes, false);
}

std::string legal_label(std::string_view name) {
  return name.starts_with(kMarkPrefix) ? spell_within(name, kMostTextBytes, true)
                                       : legal_text(name);
}

std::string spell_in_full(std::string_view text) { return spell_within(text, kNotFound, false); }

std::optional<std::string> unspell(std::string_view spelling) {
  if (spelling.size() < kFingerprintBytes) return std::nullopt;
  const std::string_view fingerprint = spelling.substr(spelling.size() - kFingerprintBytes);
  if (!fingerprint.starts_with('~')) return std::nullopt;
  spelling.remove_suffix(kFingerprintBytes);
  std::string text;
  while (!spelling.empty()) {
    auto byte = static_cast<unsigned char>(spelling.front());
    const bool is_escape = byte == '%' && spelling.size() >= kEscapeBytes;
    if (is_escape) std::from_chars(spelling.data() + 1, spelling.data() + kEscapeBytes, byte, 16);
    text += static_cast<char>(byte);
    spelling.remove_prefix(is_escape ? kEscapeBytes : 1);
  }
  const bool is_text = is_utf8(text) && text.find('\0') == kNotFound;
  if (!is_text || fingerprint_of(text) != fingerprint) return std::nullopt;
  return text;
}

}  // namespace eblow::osp::layout
