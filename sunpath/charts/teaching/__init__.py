"""Figures that explain the sky and its charts."""
