"""Pictures of functions on spheres and of their evolution."""
