// What happens when GMP, MPFR or FLINT cannot get memory. By themselves they abort, and they cannot be unwound.
#pragma once

namespace atomopt {

/// For the whole process, so only a program may call this, not the library. The handler must not return.
void on_allocation_failure(void (*handler)());

}  // namespace atomopt
