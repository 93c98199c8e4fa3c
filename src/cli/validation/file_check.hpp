// Checking one panel file for `validate`, and the one check across files.
#pragma once

#include <string>
#include <unordered_map>

#include "support/finding.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

struct CheckedFile {
  std::string path;
  std::string text;  // for showing a finding's line
  std::string name;
  Position name_at;
  Findings findings;  // by position, with waivers applied
  bool is_unreadable = false;
};

// Whatever goes wrong becomes a finding. May run on any thread.
CheckedFile check_file(const std::string& path, const PanelRequest& request);

// The names met so far. Case does not matter.
class NameRegister {
 public:
  // Reports a name that an earlier file has.
  void enter(CheckedFile& file);

 private:
  std::unordered_map<std::string, std::string> first_file_;
};

}  // namespace dtdgen
