#include "core/backend/object/parts.hpp"

#include <elf.h>

#include "core/backend/mir/bytes.hpp"

namespace smelt::backend {

void Pen::leave(char* field, size_t size, uint32_t type, uint32_t symbol, int64_t addend) {
  std::memset(field, 0, size);
  unresolved_->push_back({offsetOf(field), type, symbol, addend});
}

void Pen::setAddress(char* field, SectionOffset target) {
  if (unresolved_ != nullptr) {
    leave(field, 8, R_X86_64_64, numberOf(target.section), target.offset);
  }
  if (bases_ != nullptr) {
    store(field, bases_[numberOf(target.section)] + target.offset);
  }
}

void Pen::setDistance(char* field, SectionOffset target) {
  if (bases_ == nullptr) {
    leave(field, 4, R_X86_64_PC32, numberOf(target.section), target.offset);
    return;
  }
  store(field, static_cast<uint32_t>(bases_[numberOf(target.section)] + target.offset -
                                     bases_[numberOf(start_.section)] - offsetOf(field)));
}

void Pen::setOffset(char* field, SectionOffset target) {
  if (bases_ == nullptr) {
    leave(field, 4, R_X86_64_32, numberOf(target.section), target.offset);
  } else {
    store(field, target.offset);
  }
}

}  // namespace smelt::backend
