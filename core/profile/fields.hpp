// The numbers of a profile's fields, by message. Those below 1000 are pprof's.
#pragma once

#include <cstdint>
#include <string_view>

#include "runtime/profile/table.h"

namespace smelt::profile::field {

// A reader refuses a later version. A field that older readers may skip needs no new one.
constexpr uint64_t currentVersion = 1;

enum InProfile : uint16_t {
  SampleType = 1,
  Sample = smeltSampleField,
  Mapping = 3,
  Location = smeltLocationField,
  Function = 5,
  String = 6,
  DefaultSampleType = 14,
  // It comes first.
  Version = 1000,
  Checksum = smeltChecksumField,
};
// A mapping, a location and a function all start with it.
enum InAny : uint8_t { Id = 1 };
enum InValueType : uint8_t { Type = 1, Unit = 2 };
enum InSample : uint8_t { Locations = 1, Values = 2 };
enum InMapping : uint8_t { HasFunctions = 7, HasFiles = 8, HasLines = 9, HasInlinedFrames = 10 };
enum InLocation : uint16_t {
  MappingId = 2,
  Line = 4,
  RoutineKey = 1000,
  RoutineHash = 1001,
  RoutineTag = 1002,
  Activity = 1003,
  Subject = 1004,
};
enum InLine : uint16_t { FunctionId = 1, LineNumber = 2, LineAnchor = 1000 };
enum InFunction : uint16_t {
  Name = 2,
  File = 4,
  StartLine = 5,
  Role = 1000,
  Declaration = 1001,
  DeclarationName = 1002,
  Shape = 1003,
  FunctionAnchor = 1004,
};

inline auto checksumOf(std::string_view bytes) -> uint64_t {
  uint64_t sum = SMELT_CHECKSUM_START;
  for (const char byte : bytes) {
    sum = (sum ^ static_cast<unsigned char>(byte)) * SMELT_CHECKSUM_FACTOR;
  }
  return sum;
}

}  // namespace smelt::profile::field
