"""The sections of the Ratings page."""
