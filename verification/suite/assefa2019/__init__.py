"""Assefa (2019): the cheapest dome with a skylight."""
