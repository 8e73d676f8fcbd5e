"""The same job on many files: its processes, its checks and its report."""
