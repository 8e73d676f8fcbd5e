"""The largest designs that qmtool takes. Past one of these it raises `LimitError`."""

MAX_INPUTS = 20_000
MAX_OUTPUTS = 20_000
MAX_CELLS = 400_000_000
"""Rows times columns in one table, at a byte each."""
MAX_DERIVED_CUBES = 1_000_000
"""Cubes in a cover that is computed and not read: a complement, or a collapsed network."""
MAX_VALUED_INPUTS = 400
"""Multiple-valued inputs of one table. A complement recurses once for each."""
MAX_VALUES = 2_000
"""Values of one such input."""
MAX_ONE_HOT_CELLS = 100_000_000
"""Rows times columns in a table that has a column for each value."""
SPLITTING_STEPS_PER_CUBE = 20
"""The work on the complement of such a table, for each cube that it may have."""
MAX_DIAGRAM_BYTES = 256 << 20
"""Memory for the decision diagram that derives such a cover."""
MAX_DIAGRAM_STEPS = 2_000_000_000
"""Kernel steps for a single diagram with a fixed order."""
MAX_COLLAPSE_STEPS = 2_400_000_000
"""Kernel steps for all the tries at one collapse, complement or exclusive sum."""
MAX_FILE_BYTES = 500_000_000
"""The size of one input file."""
MAX_IMAGE_BYTES = 1 << 24
"""The size of a ROM image, with its gaps."""
MAX_IMAGE_LINES = 1_024
"""Address or data lines that are listed for an image."""
MAX_HEX_RECORDS = 2_000_000
"""Records in an Intel HEX file, each of which takes some 200 bytes to read."""
MAX_NESTING = 10_000
"""Brackets within brackets, in an expression."""
MAX_LIST_INPUTS = 64
"""Inputs of a list of minterms that does not declare them."""
MAX_LIST_CELLS = 25_000_000
"""Cubes times inputs, in all the lists of minterms of one file."""
MAX_EQUATION_CHARACTERS = 60_000_000
"""The length of one file of equations."""
MAX_EQUATION_SIGNS = 1_000_000
"""The signs `+ | ^ ( = ?` in it. Each starts a part that takes a kilobyte or two to read."""
MAX_SHEET_CELLS = 80_000_000
"""Cells in one CSV file or text table, each of which takes some 25 bytes to read."""
MAX_DIGITS = 1_000
"""Digits in one decimal number."""
MAX_TRANSITIONS = 1_000_000
"""Rows of a state table. One whose present state is `*` counts once for each state."""
MAX_VERILOG_CHARACTERS = 100_000_000
"""The length of one Verilog file."""
MAX_VERILOG_STEPS = 5_000_000
"""The work on a Verilog design, beyond some for each character. A bit or a gate takes about five steps."""
MAX_VERILOG_ROUNDS = 100_000
"""Rounds of one loop in a process or a function."""
MAX_VERILOG_CALLS = 1_000
"""Calls of functions within calls."""
MAX_VERILOG_SECONDS = 20
"""CPU time to elaborate Verilog, beyond some for each character. It stops what the counts cannot see."""
MAX_VERILOG_BYTES = 1 << 30
"""Memory for that, likewise."""
MAX_FLATTENED_PARTS = 1_000_000
"""Nodes, latches and instances that subcircuits add to a design. This also bounds their depth."""
MAX_FLATTENED_CHARACTERS = 200_000_000
"""About the length of those parts as text."""
MAX_MULTIPLYING_STEPS = 5_000_000
"""Products that are formed or compared while the brackets of one equation are multiplied out."""
MAX_PLD_CHARACTERS = 5_000_000
"""The length of one GAL assembler's source."""
