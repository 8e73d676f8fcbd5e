"""The searches that take turns at one problem, and share its best cover and bound."""
