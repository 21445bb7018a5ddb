"""A report as an OpenDocument text. Qt's own writer has no page size, footer or named styles, and mistakes units."""
