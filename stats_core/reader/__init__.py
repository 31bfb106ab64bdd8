"""Files, frames and records, read into `Groups` or `Matched`: sources, infer, then assemble."""
