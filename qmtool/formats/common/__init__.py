"""What several formats need: parsing, names and gates."""
