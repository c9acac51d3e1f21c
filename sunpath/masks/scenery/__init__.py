"""What a scene is made of, and how each kind of part hides the sky."""
