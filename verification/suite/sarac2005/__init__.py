"""Saraç (2005): pin-jointed steel domes."""
