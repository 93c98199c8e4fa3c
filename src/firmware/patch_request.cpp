#include "firmware/patch_request.hpp"

namespace dtdgen {

PatchRequest with_implications(PatchRequest request) {
  if (request.logo) request.options.portrait_boot = true;
  if (request.options.portrait_boot) request.verifies = true;
  return request;
}

PatchRequest for_vbt_beside_rom(PatchRequest request) {
  request.verifies = false;
  if (!request.options.portrait_boot) return request;
  // The ROM may load this VBT over its own, so it needs all that the added code needs of the table.
  request.options = under_resident_code(request.options);
  request.options.portrait_boot = false;
  request.logo.reset();
  request.panel.mode.reset();
  return request;
}

}  // namespace dtdgen
