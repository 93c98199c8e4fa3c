// The one place in an image that holds the panel's timing. A kind of panel table is a folder with a subclass of
// Target, and a row of the table in target.cpp; no other code asks which kind a target is.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rompatch/image.hpp"
#include "rompatch/plan.hpp"
#include "timing/candidate.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

// It points into its Image. Wherever a slot is taken, none means the active one.
class Target {
 public:
  Target(const Image& its_image, std::size_t its_offset)
      : image(its_image), offset(its_offset), rom(its_image.rom_around(its_offset)) {}
  virtual ~Target() = default;

  [[nodiscard]] virtual std::string_view kind() const = 0;  // the word for it in JSON
  [[nodiscard]] virtual std::string title() const = 0;      // "VBT CALISTOGA (BDB 129)"
  [[nodiscard]] virtual std::string_view layout() const { return {}; }

  // The platform whose limits apply to that panel once it is patched in here; or null.
  [[nodiscard]] virtual const Platform* platform(std::optional<int> slot, const Datasheet& sheet) const = 0;
  // Sets `request.inferred_platform` for a patch with these options.
  virtual void infer_platform(PanelRequest& request, const PatchOptions& options, const Datasheet& sheet) const {
    request.inferred_platform = platform(options.slot, sheet);
  }

  // The panel that it holds, for `import`.
  virtual Candidate read(std::optional<int> slot, Findings& findings) const = 0;

  // Each row has the image's value on the left and the datasheet's on the right. A clock is compared as the structure
  // can hold it, and a size in millimetres only where the datasheet has one.
  virtual std::vector<FieldGroup> compare(std::optional<int> slot, const Panel& panel, Findings& findings) const = 0;

  // Takes out of a datasheet, before the panel is worked out, what can mean nothing here.
  virtual void fit(Datasheet& /*sheet*/, const PatchOptions& /*options*/, Findings& /*findings*/) const {}

  // Empty after an error in `findings`; it may also refuse.
  virtual std::optional<Plan> plan(const Panel& panel, const PatchOptions& options, Findings& findings) const = 0;

  const Image& image;
  const std::size_t offset;
  const OptionRom* const rom;  // that it lies in, or null
};

using TargetPtr = std::shared_ptr<const Target>;

// --at and --layout. `at` may be the offset of a table, of a record, or of the ROM that holds one. It can also name a
// record that is not marked native, which is never chosen unasked.
struct TargetChoice {
  std::optional<std::size_t> at = {};
  const IegdLayout* layout = nullptr;
};

struct TableKind {
  // Every place that may be chosen unasked.
  std::vector<TargetPtr> (*find)(const Image& image, const TargetChoice& choice);
  // Refuses, with the cause, an image that has a table of this kind but no target in it.
  void (*refuse_unusable)(const Image& image);
  // The places that only `choice.at` can name; may be null.
  std::vector<TargetPtr> (*find_named)(const Image& image, const TargetChoice& choice) = nullptr;
};

// Every place that may be chosen unasked, of any kind.
std::vector<TargetPtr> find_targets(const Image& image, const TargetChoice& choice = {});

// Refuses, with the cause, where there is no such place, where there are several, and where its ROM is truncated.
TargetPtr choose_target(const Image& image, const TargetChoice& choice);
// The same, for some of what find_targets() gave.
TargetPtr choose_among(const Image& image, const std::vector<TargetPtr>& all, const TargetChoice& choice);

// A line for each, for the help of a finding: "--at 0xae0: VBT CALISTOGA ..."
std::string list_of(const std::vector<TargetPtr>& targets);
// The first few of the places of an image that a user may choose from, for the help of a finding.
std::string list_choices(std::vector<std::string> lines);

// "VBT CALISTOGA (BDB 129) at 0xae0, in the ROM Intel 8086:27a2 at 0x0"
std::string name_of(const Target& target);

}  // namespace dtdgen
