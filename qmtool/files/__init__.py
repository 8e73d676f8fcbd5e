"""Reading designs from files, and storing results whole or not at all."""
