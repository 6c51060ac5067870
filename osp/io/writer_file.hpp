#pragma once

#include <string>

#include "osp/model/writer_settings.hpp"

namespace eblow::osp {

// Reads a writer file, which is TOML. Throws InputError, with the line and the mend.
WriterSettings read_writer_settings(const std::string& path);

// The same for bytes in memory. `file` is for messages.
WriterSettings parse_writer_settings(std::string bytes, const std::string& file);

}  // namespace eblow::osp
