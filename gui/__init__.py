"""The window. This file imports nothing, so that the OpenGL probe can start before Qt loads."""
