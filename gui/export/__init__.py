"""The one exporter. It makes pictures, CSV files, the workbook and the report from a tab's `Exhibit`."""
