// What the kernel knows of Python: the job of a call from there, and handing back an array.  Only bindings include this.
#pragma once

#include <Python.h>
#include <unistd.h>

#include "runtime/job.hpp"

namespace deodhar {

// Write it as an argument of a call.  It then lives for that call, during which other Python threads may run.  It listens
// for Ctrl-C and calls report(finished, found), unless that is None.  Their exception stays set while the kernel unwinds.
class PythonJob {
  public:
    PythonJob(int threads, PyObject* report) : report_(report), job_(threads, poll, this), thread_(PyEval_SaveThread()) {}
    ~PythonJob() {
        enter_python([] {});
    }
    operator Job&() { return job_; }

  private:
    // Python that is shutting down ends a daemon thread here.  Unwinding the kernel would abort the process, so it sleeps.
    template <class Body> void enter_python(Body body) {
        try {
            PyEval_RestoreThread(thread_), body();
        } catch (...) {
            for (;;) pause();
        }
    }

    static int poll(void* self, std::size_t finished, std::size_t found) {
        PythonJob& job = *static_cast<PythonJob*>(self);
        job.enter_python([&] {
            if (!PyErr_CheckSignals() && job.report_ != Py_None) Py_XDECREF(PyObject_CallFunction(job.report_, "nn", finished, found));
        });
        const bool has_failed = PyErr_Occurred();
        PyEval_SaveThread();
        return has_failed;
    }

    PyObject* const report_;
    Job job_;
    PyThreadState* const thread_;
};

template <class Values> PyObject* as_bytearray(const Values& values) {
    return PyByteArray_FromStringAndSize(reinterpret_cast<const char*>(values.data()), values.size() * sizeof *values.data());
}

}  // namespace deodhar
