"""The one exporter: figures as pictures, tables as CSV."""
