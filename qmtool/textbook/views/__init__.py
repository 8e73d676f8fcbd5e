"""Views of a worked solution. One narrative is laid out as text, Markdown or HTML; JSON is the bare data."""
