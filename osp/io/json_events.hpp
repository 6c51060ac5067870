#pragma once

#include <string>
#include <string_view>

#include "lp/support/input_error.hpp"

namespace eblow::osp {

enum class JsonKind { object, array, string, number, literal };

// Receives a JSON text piece by piece, so that no tree is built and numbers keep their digits.
class JsonListener {
 public:
  virtual ~JsonListener() = default;

  // `text` is empty for an object or array, whose members follow until on_close().
  virtual void on_value(JsonKind kind, std::string_view text) = 0;
  virtual void on_key(std::string_view key) = 0;
  virtual void on_close() = 0;
};

class JsonScanner {
 public:
  // The text is decoded, and must outlive the scanner.
  JsonScanner(std::string_view text, std::string file);

  // Throws InputError for bad syntax, and for nesting beyond limits::kJsonDepth.
  void scan(JsonListener& listener);

  // Of the piece that the listener was given last.
  Location location() const;

 private:
  std::string_view text_;
  std::string file_;
  const char* position_;
};

}  // namespace eblow::osp
