"""Speed and memory, measured. Each module's `measure()` yields rows of one table."""
