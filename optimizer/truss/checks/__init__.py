"""Judging one design: its stability, and its second-order forces."""
