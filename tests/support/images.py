"""ROM images worked out by hand, to hold the readers and writers to."""

END = ":00000001FF\n"


def record(address, data, kind=0):
    """One line of Intel HEX."""
    fields = bytes([len(data), address >> 8, address & 255, kind, *data])
    return f":{fields.hex().upper()}{-sum(fields) % 256:02X}\n"


def image_tables(words, width=8):
    """The truth table of each data line, from the most significant. A word that is None is don't-care."""
    return [
        "".join("-" if word is None else str(word >> line & 1) for word in words)
        for line in reversed(range(width))
    ]
