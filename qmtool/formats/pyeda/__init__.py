"""pyeda's objects. They have no text, so the registry does not list them."""
