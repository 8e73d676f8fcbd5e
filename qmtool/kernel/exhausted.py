"""The one exception that both kernels raise."""


class Exhausted(Exception):
    """A meter's steps, memory or time ran out before the answer was complete."""
