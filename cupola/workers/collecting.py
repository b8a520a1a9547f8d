"""Python's search for garbage, in a process of Cupola's own."""

import gc


def collect_less_often() -> None:
    """Importing the libraries makes a million objects that stay, and by default they are searched again and again."""
    gc.set_threshold(50_000, 20, 20)
