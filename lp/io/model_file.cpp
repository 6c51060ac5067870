#include "lp/io/lp_reader.hpp"
#include "lp/io/mps_file.hpp"
#include "lp/io/mps_reader.hpp"
#include "lp/support/file.hpp"
#include "lp/support/text.hpp"

namespace eblow::lp {
namespace {

bool is_named_like_lp(const std::string& file) {
  const std::string name = to_lower(file);
  return name.ends_with(".lp") || name.ends_with(".lp.gz") || name.ends_with(".lp.bz2");
}

// The content decides. If it is of neither format, the name tells whose fault to report.
MpsFile parse_either(const std::string& text, const std::string& file) {
  if (looks_like_lp_text(text)) return parse_lp_text(text, file);
  try {
    return parse_mps_text(text, file);
  } catch (const InputError&) {
    if (!is_named_like_lp(file)) throw;
  }
  return parse_lp_text(text, file);
}

}  // namespace

MpsFile read_model(const std::string& path) {
  return parse_either(decode_text(read_file(path), path), path);
}

MpsFile parse_model(std::string_view bytes, const std::string& file) {
  return parse_either(decode_text(std::string(bytes), file), file);
}

MpsFile read_mps(const std::string& path) {
  return parse_mps_text(decode_text(read_file(path), path), path);
}

MpsFile parse_mps(std::string_view bytes, const std::string& file) {
  return parse_mps_text(decode_text(std::string(bytes), file), file);
}

}  // namespace eblow::lp
