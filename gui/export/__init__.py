"""The one exporter: figures as pictures, numbers as CSV."""
