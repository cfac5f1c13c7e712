#include <array>
#include <protozero/pbf_writer.hpp>

#include "core/base/containers.hpp"
#include "core/profile/fields.hpp"
#include "core/profile/format.hpp"
#include "core/profile/gzip.hpp"

namespace smelt::profile {
namespace {

using protozero::pbf_writer;

constexpr uint64_t onlyMapping = 1;

class StringTable {
 public:
  StringTable() { indexOf(""); }

  // `text` must outlive the table.
  auto indexOf(std::string_view text) -> uint64_t {
    const auto [found, isNew] = indices_.try_emplace(text, indices_.size());
    if (isNew) {
      pbf_writer(bytes_).add_string(field::String, text.data(), text.size());
    }
    return found->second;
  }
  auto bytes() const -> const std::string& { return bytes_; }

 private:
  Map<std::string_view, uint64_t> indices_;
  std::string bytes_;
};

void addSampleType(pbf_writer& out, uint64_t type, uint64_t unit) {
  pbf_writer message(out, field::SampleType);
  message.add_uint64(field::Type, type);
  message.add_uint64(field::Unit, unit);
}

// It tells pprof that there is nothing to look up in an executable.
void addMapping(pbf_writer& out) {
  pbf_writer message(out, field::Mapping);
  message.add_uint64(field::Id, onlyMapping);
  for (const auto flag :
       {field::HasFunctions, field::HasFiles, field::HasLines, field::HasInlinedFrames}) {
    message.add_bool(flag, true);
  }
}

void addFunction(pbf_writer& out, const Function& function, uint64_t id, StringTable& strings) {
  pbf_writer message(out, field::Function);
  message.add_uint64(field::Id, id);
  message.add_uint64(field::Name, strings.indexOf(function.name));
  message.add_uint64(field::File, strings.indexOf(function.file));
  message.add_uint64(field::StartLine, function.line);
  message.add_uint64(field::Role, static_cast<uint64_t>(function.role));
  message.add_fixed64(field::Declaration, function.declaration.bits);
  message.add_uint64(field::DeclarationName, strings.indexOf(function.declarationName));
  message.add_fixed64(field::Shape, function.shape);
  message.add_fixed32(field::FunctionAnchor, function.anchor);
}

void addSample(pbf_writer& out, const std::vector<uint64_t>& ids, const Sample& sample) {
  const std::array values{sample.nanoseconds, sample.bytes};
  pbf_writer message(out, field::Sample);
  message.add_packed_uint64(field::Locations, ids.begin(), ids.end());
  message.add_packed_uint64(field::Values, values.begin(), values.end());
}

// Writes the samples, and numbers locations and functions as it first meets them.
class BodyWriter {
 public:
  explicit BodyWriter(const Profile& profile)
      : profile_(profile),
        functionIds_(profile.functions.size()),
        locationIds_(profile.locations.size()) {}

  auto run() -> std::string {
    for (const Sample& sample : profile_.samples) {
      std::vector<uint64_t> ids;
      ids.reserve(sample.locations.size());
      for (const uint32_t location : sample.locations) {
        ids.push_back(idOf(location));
      }
      pbf_writer out(body_);
      addSample(out, ids, sample);
    }
    return encodePreamble(functions_) + body_;
  }

 private:
  auto idOf(uint32_t index) -> uint32_t {
    uint32_t& id = locationIds_[index];
    if (id != 0) {
      return id;
    }
    id = ++locations_;
    const Location& location = profile_.locations[index];
    std::string message;
    pbf_writer(message).add_uint64(field::Id, id);
    for (Line line : location.lines) {
      uint32_t& function = functionIds_[line.function];
      if (function == 0) {
        functions_.push_back(profile_.functions[line.function]);
        function = static_cast<uint32_t>(functions_.size());
      }
      line.function = function - 1;
      message += encodeLine(line);
    }
    message +=
        encodeRoutine(location.routine) + encodeActivity(location.activity, location.subject);
    pbf_writer(body_).add_message(field::Location, message);
    return id;
  }

  const Profile& profile_;
  std::vector<uint32_t> functionIds_;
  std::vector<uint32_t> locationIds_;
  std::vector<Function> functions_;
  uint32_t locations_ = 0;
  std::string body_;
};

}  // namespace

auto encodePreamble(std::span<const Function> functions) -> std::string {
  std::string bytes;
  StringTable strings;
  pbf_writer out(bytes);
  out.add_uint64(field::Version, field::currentVersion);
  for (const auto& [type, unit] : {std::pair("cpu", "nanoseconds"), {"alloc_space", "bytes"}}) {
    const uint64_t first = strings.indexOf(type);
    addSampleType(out, first, strings.indexOf(unit));
  }
  out.add_uint64(field::DefaultSampleType, strings.indexOf("cpu"));
  addMapping(out);
  for (size_t index = 0; index < functions.size(); ++index) {
    addFunction(out, functions[index], index + 1, strings);
  }
  return bytes + strings.bytes();
}

auto encodeLine(const Line& line) -> std::string {
  std::string bytes;
  pbf_writer out(bytes);
  {
    pbf_writer message(out, field::Line);
    message.add_uint64(field::FunctionId, uint64_t{line.function} + 1);
    message.add_uint64(field::LineNumber, line.line);
    message.add_fixed32(field::LineAnchor, line.anchor);
  }
  return bytes;
}

auto encodeRoutine(const Routine& routine) -> std::string {
  std::string bytes;
  pbf_writer out(bytes);
  out.add_uint64(field::MappingId, onlyMapping);
  out.add_fixed64(field::RoutineKey, routine.key.bits);
  out.add_fixed64(field::RoutineHash, routine.hash);
  out.add_fixed64(field::RoutineTag, routine.tag.bits);
  return bytes;
}

auto encodeActivity(Activity activity, uint32_t subject) -> std::string {
  std::string bytes;
  pbf_writer out(bytes);
  out.add_uint64(field::Activity, static_cast<uint64_t>(activity));
  out.add_uint64(field::Subject, subject);
  return bytes;
}

auto encode(const Profile& profile) -> std::string {
  std::string bytes = BodyWriter(profile).run();
  std::string ending;
  pbf_writer(ending).add_fixed64(field::Checksum, 0);
  const size_t covered = bytes.size() + ending.size() - sizeof(uint64_t);
  const uint64_t checksum = field::checksumOf((bytes + ending).substr(0, covered));
  pbf_writer(bytes).add_fixed64(field::Checksum, checksum);
  return gzip(bytes);
}

}  // namespace smelt::profile
