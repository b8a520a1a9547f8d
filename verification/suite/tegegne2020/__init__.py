"""Tegegne (2020): ten concrete domes of 60 m span."""
