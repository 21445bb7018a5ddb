"""The models, the mortality tables and the files. Nothing here imports Qt."""

from core.old_names import keep_old_names

keep_old_names()
