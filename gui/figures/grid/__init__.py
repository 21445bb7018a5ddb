"""The 3D grid of people. One scene is drawn either by OpenGL or by QPainter."""
