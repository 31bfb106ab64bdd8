"""Files, frames and records, read into `Groups`."""
