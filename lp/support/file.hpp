#pragma once

#include <atomic>
#include <functional>
#include <string>
#include <string_view>

namespace eblow {

// All the bytes of a file or pipe, decompressed if they are gzip or bzip2, whatever the name.
// Throws InputError if it cannot be read or passes a limit. Throws Interrupted if the flag is set
// while there is still much to read or to wait for; a small file is always read to its end.
std::string read_file(const std::string& path, const std::atomic<bool>* interrupt = nullptr);

// Each call gives the next bytes, valid until the call after it; none at the end.
using ByteStream = std::function<std::string_view()>;

// What read_file() returns, piece by piece, for input too large to hold.
ByteStream stream_file(const std::string& path);

}  // namespace eblow
