"""Critical constants from group contributions. See docs/estimated-constants.md."""
