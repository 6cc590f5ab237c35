// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_PYTHON_H
#define AODV_GATEWAY_PYTHON_H

// What Python needs of the hooks. Only the bindings' own compiler, Cling, sees any of this.

#ifdef __CLING__

#include <Python.h>

namespace ns3
{
namespace aodvgw
{

/// Makes the setters of RoutingProtocol's Python class safe for any callable.
inline void
AdaptHooksToPython(PyObject* protocolClass)
{
    constexpr const char* SOURCE = R"python(
import traceback

import cppyy

# cppyy holds a callable weakly, so a lambda or a bound method would be gone before its first call.
kept: dict[tuple[int, str], object] = {}


def verdict(result: object) -> bool:
    if result is None:
        raise TypeError("a filter must return True to pass or False to drop, not None")
    return bool(result)


# What C++ passes lives only as long as the call, so a hook gets copies, which it may keep.
def call_cost(hook: object, *row: object) -> float:
    return float(hook(*(type(part)(part) for part in row)))


def call_data_filter(hook: object, packet: object, header: object) -> bool:
    return verdict(hook(packet.Copy(), type(header)(header)))


def call_control_filter(hook: object, message: object) -> bool:
    copy = type(message)(message)
    passes = verdict(hook(copy))
    message.__assign__(copy)
    return passes


def adapt(name: str, call: object) -> None:
    setter = getattr(protocol_class, name)

    def set_hook(self: object, hook: object) -> None:
        def guarded(*arguments: object) -> object:
            try:
                return call(hook, *arguments)
            except Exception:
                traceback.print_exc()  # it does not survive the way through C++
                raise

        removes = hook is None or hook is cppyy.nullptr
        if not removes and not callable(hook):
            raise TypeError(f"{name} takes a callable or None, not {type(hook).__name__}")
        setter(self, cppyy.nullptr if removes else guarded)
        kept[cppyy.addressof(self), name] = guarded

    setattr(protocol_class, name, set_hook)


for name in ("SetNodeCost", "SetLinkCost", "SetGatewayCost"):
    adapt(name, call_cost)
adapt("SetDataFilter", call_data_filter)
adapt("SetControlFilter", call_control_filter)
)python";

    PyObject* names = Py_BuildValue("{sOsO}",
                                    "protocol_class",
                                    protocolClass,
                                    "__builtins__",
                                    PyEval_GetBuiltins());
    PyObject* result = PyRun_String(SOURCE, Py_file_input, names, names);
    if (!result)
    {
        PyErr_Print();
    }
    Py_XDECREF(result);
    Py_DECREF(names);
}

} // namespace aodvgw
} // namespace ns3

#endif // __CLING__

#endif // AODV_GATEWAY_PYTHON_H
