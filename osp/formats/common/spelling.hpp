#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

// A text in GDSII or OASIS may hold printable ASCII alone, and in GDSII at most kMostTextBytes.
// Another is spelled with %XX for each other byte and each '%', cut to fit, and ends in '~' and the
// whole text's fingerprint. That keeps cut texts apart, and tells a spelling from a text that only
// looks like one. Saved files hold these spellings, so they must never change.
namespace eblow::osp::layout {

inline constexpr std::size_t kMostTextBytes = 512;

// The text itself if it is legal, and otherwise its spelling.
std::string legal_text(std::string_view text);
// The same for a user's name, which must not pass for a mark.
std::string legal_label(std::string_view name);

// Printable ASCII of any length, and what it stands for. `spelling` must be whole.
std::string spell_in_full(std::string_view text);
std::optional<std::string> unspell(std::string_view spelling);

}  // namespace eblow::osp::layout
