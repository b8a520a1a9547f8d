"""A shell's meridian section as a solid of revolution, one Fourier harmonic at a time."""
