#include "core/mono/ir.hpp"

#include "core/base/packing.hpp"

template class smelt::Packed<smelt::mono::Tree>;
