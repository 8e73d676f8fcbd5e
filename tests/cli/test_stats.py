from support.command import BROKEN

TABLE = ".i 2\n.o 2\n11 11\n0- 01\n10 -0\n.e\n"
NETWORK = (
    ".model m\n.inputs a b\n.outputs y\n.latch y q\n.names a b n\n11 1\n.names n q y\n1- 1\n-1 1\n.end\n"
)


def test_sizes_and_a_bad_file_among_them(cli, folder):
    folder.put(**{"t.pla": TABLE, "bad.pla": BROKEN, "n.blif": NETWORK})
    ran = cli("stats", "t.pla", "bad.pla", "n.blif")
    assert ran.out == (
        "file    format  inputs  outputs  latches  nodes  levels  rows  products  literals\n"
        "t.pla   pla          2        2        0      2       1     3         2         3\n"
        "n.blif  blif         2        1        1      2       2     3         3         4\n"
    )
    assert ran.status == 2
    assert ran.err.startswith("bad.pla:3:2: error: 'O' is not an input value")
