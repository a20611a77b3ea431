"""Which jobs a project needs, what each was made from, and whether that still holds."""
