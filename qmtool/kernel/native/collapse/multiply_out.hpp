// Collapses gates by multiplying out their cubes.
#pragma once

#include "collapse/gates.hpp"

namespace qm {

// A cover of the points at which a signal has this value. No cube of it contains another, but they
// need not be prime. Throws Exhausted, also if they are more than `most`.
CubeText multiply_out(const Gates& gates, Signal signal, bool value, size_t most, Meter& meter);

}  // namespace qm
