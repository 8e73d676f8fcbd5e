// Finds a point of a cube that a large cover leaves out.
//
// In a large cover most cubes meet most others, so listing those that meet the cube would take time
// quadratic in the cover. But few of them matter. The finder guesses a point, and asks an index for a cube
// that holds it. It then guesses again, away from the cubes found so far, until no cube holds the guess or
// those cubes cover everything. A guess keeps what it can of the last gap, since neighbours have like ones.
#pragma once

#include "base/cofactors.hpp"
#include "base/cube_trie.hpp"

namespace qm {

class GapFinder {
public:
    GapFinder(BitRows cubes, size_t inputs, Meter& meter);

    void set_alive(size_t cube, bool alive) { alive_[cube] = alive; }

    // Whether some point of the region is in no live cube. `guess` is a point to start near, or has no
    // literal. It is left at the gap, if there is one.
    bool find(const Word* region, Word* guess);

    // Whether some cube meets the region.
    bool meets(const Word* region);

private:
    BitRows cubes_;
    std::vector<char> alive_;
    CubeTrie trie_;
    Cofactors stack_;
    Bits rare_;  // the point that has each input's less frequent literal
    Bits gap_, point_;
};

}  // namespace qm
