// The command line of `patch`: its options, and what they ask for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/reports/detail.hpp"
#include "firmware/patch_request.hpp"

namespace dtdgen {

struct PatchArguments {
  std::string image;
  std::string output;               // the image itself with --in-place
  std::optional<std::string> logo;  // the file of --splash, for `request`
  std::optional<std::string> screenshot;
  bool is_in_place = false;
  bool is_dry_run = false;
  Detail detail = Detail::brief;
  PatchRequest request;
};

std::vector<Option> patch_options();

// Throws a Failure for options that exclude each other.
PatchArguments patch_arguments(const Arguments& arguments);

}  // namespace dtdgen
