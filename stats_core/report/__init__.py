"""How to show an analysis: as tables, text, Markdown, HTML, APA style and figures."""
