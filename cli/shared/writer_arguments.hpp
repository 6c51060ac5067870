#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "cli/framework/syntax.hpp"
#include "osp/io/writer_keys.hpp"

namespace eblow::cli {

// --writer FILE, and a flag for each of the writer's keys.
class WriterArguments {
 public:
  // Adds a section of the help, with the keys of these topics.
  void describe(Syntax& syntax, std::initializer_list<osp::WriterTopic> topics);

  // The flags, and the file for what they leave open. Throws InputError if neither gives one of the
  // required keys.
  osp::WriterSettings settings(std::initializer_list<std::string_view> required = {}) const;

  // Empty without a file.
  const std::string& path() const { return path_; }

 private:
  std::string path_;
  osp::WriterSettings flags_;
  std::vector<osp::WriterTopic> topics_;
};

// The flag of one key alone.
Argument& describe_writer_key(Syntax& syntax, const osp::WriterKey& key,
                              osp::WriterSettings& target);

}  // namespace eblow::cli
