"""The Quine-McCluskey method as a textbook works it: every step as data, and views of that data."""
