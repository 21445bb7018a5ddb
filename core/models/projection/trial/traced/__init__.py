"""From the files of a traced figure, as people keep them, to a `Tracing`."""
