"""Windows and shading devices, shaded by exact clipping."""
