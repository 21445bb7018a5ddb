"""The models, the tables and the files. Nothing here imports Qt."""
