"""Files read into `Groups`."""
