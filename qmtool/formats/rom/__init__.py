"""ROM images, raw and as Intel HEX. The address bits are the inputs, and the data bits the outputs."""
