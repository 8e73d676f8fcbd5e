"""Work on files: reading them, batches, executors, whole-or-nothing writes and reports."""
