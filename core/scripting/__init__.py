"""What `import lifegain` offers. It turns keywords into the command line's arguments, and then runs the same code."""
