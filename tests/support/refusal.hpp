#pragma once

#include <gtest/gtest.h>

#include <string>

#include "lp/support/input_error.hpp"

namespace eblow::testing {

// Whether the call throws an InputError whose message has this part.
template <typename Call>
::testing::AssertionResult is_refused(const Call& call, const std::string& part) {
  try {
    call();
  } catch (const InputError& error) {
    if (std::string(error.what()).find(part) != std::string::npos)
      return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << "expected \"" << part << "\" in: " << error.what();
  }
  return ::testing::AssertionFailure() << "not refused; expected \"" << part << '"';
}

}  // namespace eblow::testing
