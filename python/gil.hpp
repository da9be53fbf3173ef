// Work without the GIL, which a daemon thread may still be doing when Python ends.
#pragma once

#include <Python.h>

namespace atomopt::python {

/// Gives the GIL up for its lifetime. A thread that Python will no longer run stays in it for good, where pybind11's
/// own guard would end the process.
class WithoutGil {
 public:
  WithoutGil() { release(); }
  ~WithoutGil() { acquire(); }
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;

  /// Only on the thread that made this. The call must not throw.
  template <class Call>
  void holding_it(Call call) {
    acquire();
    call();
    release();
  }

 private:
  void release();
  void acquire();

  PyThreadState* state_ = nullptr;
};

/// Whether Python has ended, so that the threads that it has left behind must stop their work.
bool has_python_ended();
/// For the end of the process. It waits for those threads, since the library's constants are destroyed next.
void end_working_threads();

}  // namespace atomopt::python
