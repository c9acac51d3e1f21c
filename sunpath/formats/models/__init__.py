"""Readers for footprints, city models, meshes and terrain; `read_scene` chooses among them."""
