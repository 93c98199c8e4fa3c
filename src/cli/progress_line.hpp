// One line on a terminal, while a module that takes seconds is being compressed. It is wiped when the work ends.
#pragma once

#include <cstddef>

#include "flash/module.hpp"

namespace dtdgen {

class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  // `share` runs from 0 to 1.
  void show(const flash::Module& module, double share);

 private:
  std::size_t width_ = 0;
};

}  // namespace dtdgen
