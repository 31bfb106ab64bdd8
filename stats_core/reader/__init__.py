"""Files, frames and records, read into `Groups` or `Matched`: sources, then infer, then build."""
