"""Planning a study: its size, its power, or the effect that it can detect."""
