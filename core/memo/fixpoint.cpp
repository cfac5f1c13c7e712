#include "core/memo/fixpoint.hpp"

namespace smelt::memo {

template class Fixpoint<Flag>;

}  // namespace smelt::memo
