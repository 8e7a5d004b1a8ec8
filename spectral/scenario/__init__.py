"""One whole set-up, as the pages, links, saved files and the command line share it. Not public API."""
