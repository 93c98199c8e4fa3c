// How much a text report says. JSON always has everything.
#pragma once

namespace dtdgen {

enum class Detail {
  brief,  // what was found, what changed and the verdict
  full,   // with -v
};

}  // namespace dtdgen
