#include "timing/datasheet.hpp"

namespace dtdgen {
namespace {

constexpr std::array kFigures = {&AxisSheet::active,     &AxisSheet::front_porch, &AxisSheet::sync,
                                 &AxisSheet::back_porch, &AxisSheet::blanking,    &AxisSheet::total};

}  // namespace

std::int64_t Figure::preferred() const {
  if (typ) return *typ;
  if (min && max) return (*min + *max) / 2;
  return min ? *min : max.value_or(0);
}

const Figure& AxisSheet::figure(AxisPart part) const {
  return this->*kFigures.at(static_cast<std::size_t>(part));
}

Figure& AxisSheet::figure(AxisPart part) {
  return this->*kFigures.at(static_cast<std::size_t>(part));
}

int AxisSheet::row_value(const Axis& axis, AxisPart part) const {
  return value_of(axis, part) + (part == AxisPart::back_porch && back_porch_includes_sync ? axis.sync : 0);
}

std::string_view name_of(Interface interface) {
  return kInterfaceNames.at(static_cast<std::size_t>(interface));
}

int lvds_channels(std::optional<Interface> interface) {
  if (interface == Interface::lvds_dual) return 2;
  return interface == Interface::lvds ? 1 : 0;
}

const AxisSheet& Datasheet::axis(Direction direction) const {
  return direction == Direction::horizontal ? horizontal : vertical;
}

AxisSheet& Datasheet::axis(Direction direction) {
  return direction == Direction::horizontal ? horizontal : vertical;
}

Place Datasheet::place_of(Field field) const {
  const AxisSheet& sheet = axis(field.direction);
  const Figure& figure = sheet.figure(field.part);
  return place(figure.given() ? figure.at : sheet.at);
}

Place Datasheet::place_of_clock() const {
  if (pixel_clock_hz.given()) return place(pixel_clock_hz.at);
  return place(refresh_millihertz.given() ? refresh_millihertz.at : line_rate_hz.at);
}

Datasheet datasheet_of(const Timing& timing) {
  Datasheet sheet;
  sheet.pixel_clock_hz.typ = std::int64_t{timing.pixel_clock_khz} * 1000;
  for (const Direction direction : kDirections) {
    for (const AxisPart part : {AxisPart::active, AxisPart::front_porch, AxisPart::sync, AxisPart::back_porch}) {
      sheet.axis(direction).figure(part).typ = value_of(timing, {direction, part});
    }
    sheet.axis(direction).polarity = axis_in(timing, direction).polarity;
  }
  return sheet;
}

void report_misfits(std::string_view code, Severity severity, std::span<const Misfit> misfits, const Datasheet& sheet,
                    const std::string& help, Findings& findings) {
  for (const Misfit& misfit : misfits) {
    Place place = sheet.place(sheet.size_at);
    if (misfit.of == Misfit::Of::field) place = sheet.place_of(misfit.field);
    if (misfit.of == Misfit::Of::pixel_clock) place = sheet.place_of_clock();
    findings.add(code, severity, place, misfit.message, help);
  }
}

void apply_waivers(std::span<const Waiver> waivers, Findings& findings) {
  for (Finding& finding : findings.items) {
    for (const Waiver& waiver : waivers) {
      if (finding.severity != Severity::warning || finding.code != waiver.code) continue;
      finding.severity = Severity::note;
      finding.waiver = waiver.reason;
    }
  }
}

}  // namespace dtdgen
