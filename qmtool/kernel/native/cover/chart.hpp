// Covering problems whose columns are terms.
#pragma once

#include "base/specification.hpp"
#include "cover/matrix.hpp"

namespace qm {

// The prime implicant chart, for any terms that together cover the function. A row is the set of
// terms that hold some ON point. Most rows that contain another row are left out.
Matrix chart(const Specification& spec, const Terms& terms, Meter& meter);

// A row for each piece: the terms that hold all of it.
Matrix holders(const Terms& pieces, const Terms& terms, Meter& meter);

}  // namespace qm
