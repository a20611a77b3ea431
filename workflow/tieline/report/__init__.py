"""For people: tables, figures and summaries."""
