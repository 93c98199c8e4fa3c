// The signs that something checks a firmware against a hash or a signature, in any family.
#pragma once

#include <optional>

#include "flash/module.hpp"

namespace dtdgen::flash {

std::optional<Obstacle> find_guard(const Module& firmware);

// Whether the data of AMI's or Phoenix's file of hashes is filled in. A build without Boot Guard leaves it empty.
bool holds_vendor_hashes(ByteView data);

// Whether these bytes hold the GUID of a certificate, as the header of a signed update does.
bool holds_certificate(ByteView bytes);

}  // namespace dtdgen::flash
