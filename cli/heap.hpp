// Heap settings for the commands that work on large matrices.
#pragma once

namespace atomopt::cli {

/// Page faults can take a third of a short solve. This keeps freed pages, and asks for large ones. Only with glibc.
void prepare_heap();

}  // namespace atomopt::cli
