"""One module a file format: text to a design, and a design to text."""
