"""Tables in, as people save them, and tables out."""
