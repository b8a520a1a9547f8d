"""Judging shells: choosing their bars, checking and pricing them, from the forces of either path."""
