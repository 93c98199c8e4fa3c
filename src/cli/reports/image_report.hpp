// What a firmware image holds, as `inspect` shows it, and the field tables that `patch` shares.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/reports/detail.hpp"
#include "cli/reports/json.hpp"
#include "rompatch/image.hpp"
#include "rompatch/patch.hpp"

namespace dtdgen {

std::string text_of(const Image& image, Detail detail);
// The same without its first line.
std::string contents_text(const Image& image, Detail detail);
// The brief form of each ROM and panel table.
std::string summary_text(const Image& image);
// Adds "kind", "size", "roms", "vbts" and "tables".
void add_json(Json& json, const Image& image);

// `left` and `right` head the columns in text, and are the keys in JSON.
std::string text_of(std::span<const FieldGroup> groups, std::string_view left, std::string_view right,
                    std::string_view mark);
Json json_of(std::span<const FieldGroup> groups, const std::string& left, const std::string& right);

// "right", or "wrong" with the sum.
std::string checksum_text(std::uint8_t sum);

// "option ROM", "VBT", "PE executable" or "container"
std::string_view kind_of(const Image& image);

}  // namespace dtdgen
