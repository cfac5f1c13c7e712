#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <protozero/pbf_reader.hpp>

#include "core/base/containers.hpp"
#include "core/profile/fields.hpp"
#include "core/profile/format.hpp"
#include "core/profile/gzip.hpp"

namespace smelt::profile {
namespace {

using protozero::pbf_reader;
using protozero::pbf_wire_type;

constexpr size_t largestProfile = size_t{1} << 30;

constexpr auto number(uint32_t tag) -> uint32_t {
  return protozero::tag_and_type(tag, pbf_wire_type::varint);
}
constexpr auto fixed32(uint32_t tag) -> uint32_t {
  return protozero::tag_and_type(tag, pbf_wire_type::fixed32);
}
constexpr auto fixed64(uint32_t tag) -> uint32_t {
  return protozero::tag_and_type(tag, pbf_wire_type::fixed64);
}
constexpr auto nested(uint32_t tag) -> uint32_t {
  return protozero::tag_and_type(tag, pbf_wire_type::length_delimited);
}

// One that a later release has added counts as `otherwise`.
template <class Enum>
auto enumerator(uint64_t stored, Enum last, Enum otherwise) -> Enum {
  return stored <= static_cast<uint64_t>(last) ? static_cast<Enum>(stored) : otherwise;
}

class Decoder {
 public:
  explicit Decoder(std::string_view path) : path_(path) {}

  auto run(std::string_view bytes) -> Profile {
    std::optional<std::string> inflated;
    if (isGzip(bytes)) {
      inflated = gunzip(bytes, largestProfile);
      if (!inflated) {
        damaged("it cannot be decompressed");
      }
      bytes = *inflated;
    }
    try {
      checkWhole(bytes);
      // Each kind refers to the one before.
      readAll(bytes, field::String, &Decoder::readString);
      readAll(bytes, field::Function, &Decoder::readFunction);
      readAll(bytes, field::Location, &Decoder::readLocation);
      readAll(bytes, field::Sample, &Decoder::readSample);
    } catch (const protozero::exception&) {
      damaged("a field is malformed");
    }
    return std::move(profile_);
  }

 private:
  [[noreturn]] void damaged(std::string_view why) const {
    throw Refused(fmt::format("the profile {} is damaged: {}", path_, why));
  }

  void checkWhole(std::string_view bytes) const {
    constexpr std::string_view versionTag = "\xc0\x3e";
    if (!bytes.starts_with(versionTag)) {
      throw Refused(fmt::format("{} is not a profile that Smelt wrote", path_));
    }
    pbf_reader first(bytes.data(), bytes.size());
    first.next();
    if (const uint64_t version = first.get_uint64(); version > field::currentVersion) {
      throw Refused(fmt::format("the profile {} has version {}, but this Smelt reads only up to {}",
                                path_, version, field::currentVersion));
    }
    uint64_t checksum = 0;
    const size_t covered = bytes.size() - std::min(bytes.size(), sizeof checksum);
    std::memcpy(&checksum, bytes.data() + covered, bytes.size() - covered);
    if (checksum != field::checksumOf(bytes.substr(0, covered))) {
      damaged("it is cut short, or its checksum is wrong");
    }
  }

  void readAll(std::string_view bytes, uint32_t tag, void (Decoder::*read)(protozero::data_view)) {
    for (pbf_reader in(bytes.data(), bytes.size());
         in.next(tag, pbf_wire_type::length_delimited);) {
      (this->*read)(in.get_view());
    }
  }

  void readString(protozero::data_view text) { strings_.emplace_back(text.data(), text.size()); }

  auto stringAt(uint64_t index) const -> std::string {
    if (index >= strings_.size()) {
      damaged("a name is missing");
    }
    return std::string(strings_[index]);
  }

  auto indexOf(const Map<uint64_t, uint32_t>& indices, uint64_t id) const -> uint32_t {
    const auto found = indices.find(id);
    if (found == indices.end()) {
      damaged("a function or a location is missing");
    }
    return found->second;
  }

  void readFunction(protozero::data_view bytes) {
    Function function;
    for (pbf_reader in(bytes); in.next();) {
      switch (in.tag_and_type()) {
        case number(field::Id):
          functions_[in.get_uint64()] = static_cast<uint32_t>(profile_.functions.size());
          break;
        case number(field::Name):
          function.name = stringAt(in.get_uint64());
          break;
        case number(field::File):
          function.file = stringAt(in.get_uint64());
          break;
        case number(field::StartLine):
          function.line = in.get_uint32();
          break;
        case number(field::Role):
          function.role = enumerator(in.get_uint64(), Role::Omitted, Role::Runtime);
          break;
        case fixed64(field::Declaration):
          function.declaration = Key{in.get_fixed64()};
          break;
        case number(field::DeclarationName):
          function.declarationName = stringAt(in.get_uint64());
          break;
        case fixed64(field::Shape):
          function.shape = in.get_fixed64();
          break;
        case fixed32(field::FunctionAnchor):
          function.anchor = in.get_fixed32();
          break;
        default:
          in.skip();
      }
    }
    profile_.functions.push_back(std::move(function));
  }

  auto readLine(pbf_reader in) const -> Line {
    Line line;
    uint64_t function = 0;
    while (in.next()) {
      switch (in.tag_and_type()) {
        case number(field::FunctionId):
          function = in.get_uint64();
          break;
        case number(field::LineNumber):
          line.line = in.get_uint32();
          break;
        case fixed32(field::LineAnchor):
          line.anchor = in.get_fixed32();
          break;
        default:
          in.skip();
      }
    }
    line.function = indexOf(functions_, function);
    return line;
  }

  void readLocation(protozero::data_view bytes) {
    Location location;
    for (pbf_reader in(bytes); in.next();) {
      switch (in.tag_and_type()) {
        case number(field::Id):
          locations_[in.get_uint64()] = static_cast<uint32_t>(profile_.locations.size());
          break;
        case nested(field::Line):
          location.lines.push_back(readLine(in.get_message()));
          break;
        case fixed64(field::RoutineKey):
          location.routine.key = Key{in.get_fixed64()};
          break;
        case fixed64(field::RoutineHash):
          location.routine.hash = in.get_fixed64();
          break;
        case fixed64(field::RoutineTag):
          location.routine.tag = Key{in.get_fixed64()};
          break;
        case number(field::Activity):
          location.activity = enumerator(in.get_uint64(), Activity::TailCall, Activity::Other);
          break;
        case number(field::Subject):
          location.subject = in.get_uint32();
          break;
        default:
          in.skip();
      }
    }
    if (location.lines.empty()) {
      damaged("a location has no line");
    }
    profile_.locations.push_back(std::move(location));
  }

  void readSample(protozero::data_view bytes) {
    Sample sample;
    std::vector<uint64_t> values;
    for (pbf_reader in(bytes); in.next();) {
      if (in.tag_and_type() == nested(field::Locations)) {
        for (const uint64_t id : in.get_packed_uint64()) {
          sample.locations.push_back(indexOf(locations_, id));
        }
      } else if (in.tag_and_type() == nested(field::Values)) {
        for (const uint64_t value : in.get_packed_uint64()) {
          values.push_back(value);
        }
      } else {
        in.skip();
      }
    }
    if (values.size() < 2) {
      damaged("a sample lacks its time or its bytes");
    }
    sample.nanoseconds = values[0];
    sample.bytes = values[1];
    profile_.samples.push_back(std::move(sample));
  }

  std::string_view path_;
  std::vector<std::string_view> strings_;
  // From an id to an index.
  Map<uint64_t, uint32_t> functions_;
  Map<uint64_t, uint32_t> locations_;
  Profile profile_;
};

}  // namespace

auto decode(std::string_view bytes, std::string_view path) -> Profile {
  return Decoder(path).run(bytes);
}

}  // namespace smelt::profile
