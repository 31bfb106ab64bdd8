"""A whole analysis in one call, as text, Markdown, HTML and SVG."""
